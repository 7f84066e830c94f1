package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.Site.check;
import static dev.ratectl.gateway.Site.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.Site;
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

  private static final Browser BROWSER = new Browser();

  private final Site site = new Site("shop");
  private final Gateway gateway = site.start();

  @AfterEach
  void closeTheSite() {
    assertThat(BROWSER.complaints()).isEmpty();
    site.close();
  }

  @AfterAll
  static void quit() {
    BROWSER.close();
  }

  @Test
  void aRuleIsCreatedEnforcedElsewhereToggledAndRolledBack() {
    Gateway other = site.start();
    signIn().press("a[href='/rules']").press("a[href='/rules/new']");

    BROWSER.type("name", "checkout").type("endpoint", "/checkout").type("limit", "0");
    BROWSER.press("#save").sees("Not saved");
    assertThat(BROWSER.evaluate("document.activeElement.id")).isEqualTo("limit");
    BROWSER.type("limit", "2").type("window", "1h").press("#save").sees("Revision 1 is in effect");
    soon().until(() -> checkout(other).equals("429 checkout"));

    BROWSER.press("[role=switch]").sees("Disabled \"checkout\"");
    soon().until(() -> checkout(other).endsWith("fallback"));
    assertThat(BROWSER.evaluate("document.activeElement.ariaChecked")).isEqualTo("false");

    BROWSER.press("a[href='/']").sees("Top offenders").sees("203.0.113.7");

    BROWSER.press("a[href='/history']").press("#revision-1").type("reason", "it was needed");
    BROWSER.press("#rollback").sees("Rolled back to revision 1").sees("it was needed");
    soon().until(() -> checkout(other).equals("429 checkout"));
  }

  @Test
  void anOpenPageFollowsEventsAndKeepsTheFocus() {
    site.sync("rules: [{name: checkout, target: ip, limit: 1, window: 1h}]");
    signIn().sees("No requests were denied");

    checkout(gateway);
    checkout(gateway);
    BROWSER.sees("203.0.113.7").evaluate("document.querySelector('[id^=reset-]').focus()");
    check(gateway, "'ip':'203.0.113.7','user':'<b>ann</b>'");
    BROWSER.sees("<b>ann</b>");
    assertThat(BROWSER.evaluate("document.activeElement.ariaLabel")).isEqualTo("Reset 203.0.113.7");

    site.whilePaused(() -> BROWSER.sees("Paused: every request is refused"));
    gateway.close();
    BROWSER.sees("The gateway is not responding");
  }

  /** Also saves a screenshot of each page in target/screenshots. */
  @Test
  void everyPageFitsADesktopAndAPhone() throws IOException {
    site.sync(SHOP.replace("limit: 5,", "limit: 20,").replace("search", "find")).sync(SHOP);
    site.act(Action.block(Subject.address("198.51.100.0/24"), Duration.ofHours(1)));
    site.act(Action.block(Subject.user("scraper-" + "x".repeat(60)), null));
    inventTheLastHour();
    String rule = "/rules/" + site.plane().revisions().current().rules().get("pro-api").id();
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
    look("sign-in");
    signIn();
    for (var page : pages.entrySet()) {
      BROWSER.open(gateway.adminUrl().resolve(page.getValue()));
      look(page.getKey());
    }
  }

  /** Records steady traffic, and an attack on the login page. */
  private void inventTheLastHour() {
    Duration patience = Duration.ofSeconds(60);
    List<Caller> raiders =
        List.of(
            new Caller(Target.IP, "203.0.113.7"),
            new Caller(Target.IP, "2001:db8:85a3:8d3::/64"),
            new Caller(Target.IP, "198.51.100.23"));
    Random random = new Random(1);
    try (RedisLink redis = new RedisLink(SharedServers.redisUri(), patience)) {
      for (int ago = 60; ago >= 0; ago--) {
        InstantSource then = InstantSource.offset(InstantSource.system(), Duration.ofMinutes(-ago));
        Tally tally = new Statistics(redis, new Keys(site.plane().namespace()), then).tally();
        for (int i = 1_100 - 5 * ago + random.nextInt(150); i > 0; i--) {
          tally.request(i % 3 == 0 ? "pro-api" : i % 50 == 1 ? "login" : "everyone", true);
        }
        for (int i = random.nextInt(25); i > 0; i--) {
          tally.request("pro-api", false);
          tally.violation(Caller.user(i % 4 == 0 ? "batch-import" : "user-1042"));
        }
        for (int i = 800 - 100 * Math.abs(ago - 18); i > 0; i--) {
          tally.request("login", false);
          tally.violation(raiders.get(random.nextInt(1 + random.nextInt(3))));
        }
        tally.flush(patience);
      }
    }
  }

  private static void look(String page) throws IOException {
    String overflow = "document.documentElement.scrollWidth > document.documentElement.clientWidth";
    BROWSER.emulate(360, 1100, "dark");
    BROWSER.photograph(page + "-phone");
    assertThat(BROWSER.evaluate(overflow)).as("%s scrolls sideways", page).isEqualTo(false);
    BROWSER.emulate(1200, 900, "light");
    BROWSER.photograph(page);
    assertThat(BROWSER.evaluate(overflow)).as("%s scrolls sideways", page).isEqualTo(false);
  }

  private Browser signIn() {
    BROWSER.open(gateway.adminUrl()).type("token", Site.TOKEN).type("name", "Ann");
    return BROWSER.press("button").sees("Top offenders");
  }

  private static String checkout(Gateway gateway) {
    var answer = check(gateway, "'ip':'203.0.113.7','path':'/checkout'");
    return answer.status() + " " + answer.json().get("rule").asString();
  }
}
