package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.GatewayFixture.check;
import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.GatewayFixture;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.Tally;
import dev.ratectl.rules.stats.TopCallers.Grouping;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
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

  private static final Map<String, String> INCIDENT_PAGES =
      Map.of(
          "overview", "/",
          "callers", "/callers?range=1h",
          "networks", "/callers?range=1h&by=network",
          "caller", "/caller?kind=ip&id=198.51.100.23&range=1h",
          "network", "/caller?kind=ip&id=203.0.113.0/24&range=1h",
          "user", "/caller?kind=user&id=scraper-" + "x".repeat(60),
          "blocks", "/blocks",
          "audit", "/audit",
          "pause", "/pause",
          "resume", "/resume");

  private static final HeadlessBrowser BROWSER = new HeadlessBrowser();

  private final GatewayFixture fixture = new GatewayFixture("shop");
  private final FixedChain chain = new FixedChain();
  private final Gateway gateway = fixture.startWithChain(chain);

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

  @Test
  void anIncidentIsHandledWithoutJavaScript() {
    checkout(gateway);
    eventually()
        .until(
            () ->
                fixture
                        .plane()
                        .statistics()
                        .topCallers(Duration.ofMinutes(5), Grouping.CALLER, 1)
                        .requests()
                    > 0);
    BROWSER.allowScripts(false);
    try {
      signIn().press("#to-pause").awaitText("Pause the Web2 plane?").type("reason", "a flood");
      BROWSER.press("#pause").awaitText("The chain was not touched").awaitText("Paused: every");
      assertThat(checkout(gateway)).startsWith("503");

      BROWSER
          .press("a[href='/callers']")
          .awaitText("Top callers")
          .press("[id^=open-]")
          .awaitText("Not blocked");
      BROWSER
          .press("#block")
          .awaitText("Block the address")
          .press("#block")
          .awaitText("a block of its own");

      BROWSER
          .press("#to-resume")
          .awaitText("Resume the Web2 plane?")
          .press("#resume")
          .awaitText("Resumed");
      assertThat(checkout(gateway)).startsWith("403");
      BROWSER.press("a[href='/audit']").awaitText("a flood").awaitText("Ann (dashboard at");
    } finally {
      BROWSER.allowScripts(true);
    }
  }

  @Test
  void anOpenPageFollowsTheChainAndSaysWhenItCannot() throws IOException {
    signIn().awaitText("running");
    chain.paused = true;
    BROWSER.awaitText("not yet accepted");
    chain.unreachable = true;
    BROWSER.awaitText("state unknown").awaitText("showed the chain paused");
    checkLayoutAndSaveScreenshots("overview-no-node");
  }

  @Test
  void pagesFitWhenEmptyAndWhenAStoreIsDown() throws IOException {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri());
        TcpProxy mongo = new TcpProxy(SharedServers.mongoUri())) {
      var stores = fixture.settings(redis.uri(), mongo.uri()).withTimeout(Duration.ofSeconds(3));
      Gateway proxied = fixture.start(stores, UnaryOperator.identity(), chain);
      signIn(proxied);
      checkPages(proxied, "-empty", INCIDENT_PAGES);

      mongo.cut();
      BROWSER.awaitText("MongoDB is unreachable");
      checkPages(proxied, "-no-mongo", Map.of("pause", "/pause", "audit", "/audit"));
      BROWSER.press("#to-pause").press("#pause").awaitText("not yet durable");
      checkLayoutAndSaveScreenshots("overview-no-mongo");

      mongo.restore();
      redis.cut();
      BROWSER.awaitText("Redis is unreachable");
      checkPages(
          proxied, "-no-redis", Map.of("overview", "/", "caller", "/caller?kind=user&id=ann"));
      BROWSER.press("#to-resume").press("#resume").awaitText("The resume failed");
      checkLayoutAndSaveScreenshots("resume-no-redis");
      redis.restore();
    }
  }

  /** Also saves a screenshot of each page in target/screenshots. */
  @Test
  void everyPageFitsADesktopAndAPhone() throws IOException {
    fixture.sync(SHOP.replace("limit: 5,", "limit: 20,").replace("search", "find")).sync(SHOP);
    check(gateway, "'ip':'198.51.100.23','path':'/api/login','method':'POST'");
    fixture.applyIncident(Action.block(Subject.address("198.51.100.0/24"), Duration.ofHours(1)));
    fixture.applyIncident(Action.block(Subject.user("scraper-" + "x".repeat(60)), null));
    List<Subject> feed =
        List.of(Subject.address("198.51.100.16/28"), Subject.address("192.0.2.0/24"));
    fixture
        .plane()
        .blockLists()
        .apply(BlockListAction.block("drop.txt", feed, null), "cron", "the daily feed");
    recordAnHourOfTraffic();
    String rule = "/rules/" + fixture.plane().revisions().current().rules().get("pro-api").id();
    Map<String, String> pages =
        Map.of(
            "rules", "/rules",
            "rule", rule,
            "delete", rule + "/delete",
            "lift", "/blocks/list/lift?name=drop.txt",
            "block", "/blocks/new?kind=ip&id=203.0.113.7&for=1h",
            "history", "/history",
            "revision", "/history/1",
            "explain", "/explain?ip=203.0.113.7&method=POST&path=/api/login",
            "failure", "/history/9");

    BROWSER.open(gateway.adminUrl());
    checkLayoutAndSaveScreenshots("sign-in");
    signIn().press("a[href='/audit']").awaitText("<b>many</b> wallets");
    checkPages(gateway, "", pages);
    checkPages(gateway, "", INCIDENT_PAGES);

    BROWSER.open(gateway.adminUrl().resolve("/blocks/new?kind=ip&id=0.0.0.0/0"));
    BROWSER.press("#block").awaitText("Block anyway");
    checkLayoutAndSaveScreenshots("block-wide");

    BROWSER
        .press("#to-pause")
        .type("reason", "credential stuffing")
        .press("#pause")
        .awaitText("Paused the");
    checkPages(gateway, "-paused", Map.of("resume", "/resume", "audit", "/audit"));
  }

  private static void checkPages(Gateway gateway, String state, Map<String, String> pages)
      throws IOException {
    for (var page : pages.entrySet()) {
      BROWSER.open(gateway.adminUrl().resolve(page.getValue()));
      checkLayoutAndSaveScreenshots(page.getKey() + state);
    }
  }

  /** Records steady traffic, and an attack on the login page. */
  private void recordAnHourOfTraffic() {
    Duration timeout = Duration.ofSeconds(60);
    List<String> attackers = List.of("203.0.113.7", "2001:db8:85a3:8d3::1", "198.51.100.23");
    Random random = new Random(1);
    try (RedisLink redis = new RedisLink(SharedServers.redisUri(), timeout)) {
      for (int ago = 60; ago >= 0; ago--) {
        InstantSource then = InstantSource.offset(InstantSource.system(), Duration.ofMinutes(-ago));
        Tally tally = new Statistics(redis, new Keys(fixture.plane().namespace()), then).tally();
        for (int i = 1_100 - 5 * ago + random.nextInt(150); i > 0; i--) {
          tally.request(i % 3 == 0 ? "pro-api" : i % 50 == 1 ? "login" : "everyone", true);
          tally.caller(
              Request.of((i % 4 == 0 ? "203.0.113." : "198.18.7.") + random.nextInt(9), "/"),
              64,
              Tally.Result.ALLOWED);
        }
        for (int i = random.nextInt(25); i > 0; i--) {
          tally.request("pro-api", false);
          String user = i % 4 == 0 ? "batch-import" : "user-1042";
          Request request =
              new Request(
                  ClientAddress.parse("198.18.7.3"), user, "pro", "GET", RequestPath.of("/api"));
          tally.caller(request, 64, Tally.Result.VIOLATION);
        }
        for (int i = 800 - 100 * Math.abs(ago - 18); i > 0; i--) {
          tally.request("login", false);
          String attacker = attackers.get(random.nextInt(1 + random.nextInt(3)));
          tally.caller(Request.of(attacker, "/api/login"), 64, Tally.Result.VIOLATION);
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
    return signIn(gateway);
  }

  private static HeadlessBrowser signIn(Gateway gateway) {
    BROWSER.open(gateway.adminUrl()).type("token", GatewayFixture.TOKEN).type("name", "Ann");
    return BROWSER.press("button").awaitText("Top offenders");
  }

  private static String checkout(Gateway gateway) {
    var answer = check(gateway, "'ip':'203.0.113.7','path':'/checkout'");
    return answer.status() + " " + answer.json().get("rule").asString();
  }
}
