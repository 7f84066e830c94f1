package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.GatewayFixture.check;
import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.GatewayFixture;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.Tally;
import dev.ratectl.servers.SharedServers;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BrowserSystemTest {
  private static final String SHOP =
      """
      allow: [10.0.0.0/8]
      rules:
        - {name: login, target: ip, endpoint: /api/login, methods: [POST], limit: 5, window: 1m}
        - {name: search, target: ip, endpoint: /api/search, limit: 30, window: 10s, active: false}
        - {name: pro-api, target: user, plan: pro, endpoint: /api/**, algorithm: token_bucket,
           limit: 600, window: 1m, burst: 50, also: [{limit: 100000, window: 1d}]}
        - {name: tighter-api, target: ip, endpoint: /api/**, limit: 2, window: 1m, shadow: true}
        - {name: everyone, target: ip, limit: 300, window: 1m, algorithm: sliding_window}
      """;

  private static final HeadlessBrowser BROWSER = new HeadlessBrowser();

  private final GatewayFixture fixture = new GatewayFixture("shop");
  private final Gateway gateway = fixture.start();

  @AfterEach
  void closeTheFixture() {
    assertThat(BROWSER.consoleErrors()).isEmpty();
    fixture.close();
  }

  @AfterAll
  static void quit() {
    BROWSER.close();
  }

  @Test
  void aRuleIsCreatedEnforcedElsewhereToggledAndRolledBack() {
    Gateway other = fixture.start();
    signIn().press("a[href='/rules']").press("a[href='/rules/new']");

    BROWSER.type("name", "checkout").type("endpoint", "/checkout").type("limit", "0");
    BROWSER.press("#save").awaitText("Not saved");
    assertThat(BROWSER.evaluate("document.activeElement.id")).isEqualTo("limit");
    BROWSER
        .type("limit", "2")
        .type("window", "1h")
        .press("#save")
        .awaitText("Revision 1 is in effect");
    eventually().until(() -> checkout(other).equals("429 checkout"));

    BROWSER.press("[role=switch]").awaitText("Disabled \"checkout\"");
    eventually().until(() -> checkout(other).endsWith("fallback"));
    assertThat(BROWSER.evaluate("document.activeElement.ariaChecked")).isEqualTo("false");

    BROWSER.press("a[href='/']").awaitText("Top offenders").awaitText("203.0.113.7");

    BROWSER.press("a[href='/history']").press("#revision-1").type("reason", "it was needed");
    BROWSER.press("#rollback").awaitText("Rolled back to revision 1").awaitText("it was needed");
    eventually().until(() -> checkout(other).equals("429 checkout"));
  }

  @Test
  void anOpenPageFollowsEventsAndKeepsTheFocus() {
    fixture.sync("rules: [{name: checkout, target: ip, limit: 1, window: 1h}]");
    signIn().awaitText("No offenders in this period");

    checkout(gateway);
    checkout(gateway);
    BROWSER.awaitText("203.0.113.7").evaluate("document.querySelector('[id^=reset-]').focus()");
    check(gateway, "'ip':'203.0.113.7','user':'<b>ann</b>'");
    BROWSER.awaitText("<b>ann</b>");
    assertThat(BROWSER.evaluate("document.activeElement.ariaLabel")).isEqualTo("Reset 203.0.113.7");

    fixture.whilePaused(() -> BROWSER.awaitText("Paused: every request is refused"));
    gateway.close();
    BROWSER.awaitText("The gateway is not responding");
  }

  /** Also saves a screenshot of each page in target/screenshots. */
  @Test
  void everyPageFitsADesktopAndAPhone() throws IOException {
    fixture.sync(SHOP.replace("limit: 5,", "limit: 20,").replace("search", "find")).sync(SHOP);
    fixture.applyIncident(Action.block(Subject.address("198.51.100.0/24"), Duration.ofHours(1)));
    fixture.applyIncident(Action.block(Subject.user("scraper-" + "x".repeat(60)), null));
    recordAnHourOfTraffic();
    String rule = "/rules/" + fixture.plane().revisions().current().rules().get("pro-api").id();
    Map<String, String> pages =
        Map.of(
            "overview", "/",
            "rules", "/rules",
            "rule", rule,
            "delete", rule + "/delete",
            "blocks", "/blocks",
            "block", "/blocks/new?kind=ip&id=203.0.113.7&for=1h",
            "history", "/history",
            "revision", "/history/1",
            "explain", "/explain?ip=203.0.113.7&method=POST&path=/api/login",
            "failure", "/history/9");

    BROWSER.open(gateway.adminUrl());
    checkLayoutAndSaveScreenshots("sign-in");
    signIn();
    for (var page : pages.entrySet()) {
      BROWSER.open(gateway.adminUrl().resolve(page.getValue()));
      checkLayoutAndSaveScreenshots(page.getKey());
    }
  }

  /** Records steady traffic, and an attack on the login page. */
  private void recordAnHourOfTraffic() {
    Duration timeout = Duration.ofSeconds(60);
    List<Caller> attackers =
        List.of(
            new Caller(Target.IP, "203.0.113.7"),
            new Caller(Target.IP, "2001:db8:85a3:8d3::/64"),
            new Caller(Target.IP, "198.51.100.23"));
    Random random = new Random(1);
    try (RedisLink redis = new RedisLink(SharedServers.redisUri(), timeout)) {
      for (int ago = 60; ago >= 0; ago--) {
        InstantSource then = InstantSource.offset(InstantSource.system(), Duration.ofMinutes(-ago));
        Tally tally = new Statistics(redis, new Keys(fixture.plane().namespace()), then).tally();
        for (int i = 1_100 - 5 * ago + random.nextInt(150); i > 0; i--) {
          tally.request(i % 3 == 0 ? "pro-api" : i % 50 == 1 ? "login" : "everyone", true);
        }
        for (int i = random.nextInt(25); i > 0; i--) {
          tally.request("pro-api", false);
          tally.violation(Caller.user(i % 4 == 0 ? "batch-import" : "user-1042"));
        }
        for (int i = 800 - 100 * Math.abs(ago - 18); i > 0; i--) {
          tally.request("login", false);
          tally.violation(attackers.get(random.nextInt(1 + random.nextInt(3))));
        }
        tally.flush(timeout);
      }
    }
  }

  private static void checkLayoutAndSaveScreenshots(String page) throws IOException {
    String overflow = "document.documentElement.scrollWidth > document.documentElement.clientWidth";
    BROWSER.emulate(360, 1100, "dark");
    BROWSER.saveScreenshot(page + "-phone");
    assertThat(BROWSER.evaluate(overflow)).as("%s scrolls sideways", page).isEqualTo(false);
    BROWSER.emulate(1200, 900, "light");
    BROWSER.saveScreenshot(page);
    assertThat(BROWSER.evaluate(overflow)).as("%s scrolls sideways", page).isEqualTo(false);
  }

  private HeadlessBrowser signIn() {
    BROWSER.open(gateway.adminUrl()).type("token", GatewayFixture.TOKEN).type("name", "Ann");
    return BROWSER.press("button").awaitText("Top offenders");
  }

  private static String checkout(Gateway gateway) {
    var answer = check(gateway, "'ip':'203.0.113.7','path':'/checkout'");
    return answer.status() + " " + answer.json().get("rule").asString();
  }
}
