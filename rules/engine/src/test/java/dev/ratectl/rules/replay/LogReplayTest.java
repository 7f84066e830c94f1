package dev.ratectl.rules.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.replay.ReplayResult.CallerCount;
import dev.ratectl.rules.replay.ReplayResult.RuleCount;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LogReplayTest {
  private final StringBuilder log = new StringBuilder();

  @Test
  void requestsAreCountedByRuleOnTheClockOfTheLog() {
    RuleSet rules =
        rules(
            """
            allow: [10.0.0.0/8]
            deny: [6.6.6.6]
            rules:
              - { name: login, target: ip, endpoint: /login, limit: 2, window: 1m }
              - { name: trial, target: ip, endpoint: /login, limit: 1, window: 1h, shadow: true }
              - { name: idle, target: ip, endpoint: /never, limit: 1, window: 1m }
            """);
    send(3, 60, "1.1.1.1", "-", "GET /login");
    send(3, 0, "1.1.1.1", "-", "GET /LOGIN/");
    send(1, 59, "1.1.1.1", "ann", "GET /login");
    send(9, 0, "10.0.0.1", "-", "GET /login");
    send(4, 0, "6.6.6.6", "-", "GET /");

    ReplayResult result = replay(rules);

    assertThat(result.rules())
        .containsExactly(
            entry("login", new RuleCount(4, 3, false)),
            entry("trial", new RuleCount(1, 6, true)),
            entry("idle", new RuleCount(0, 0, false)),
            entry("fallback", new RuleCount(0, 0, false)),
            entry("allow-list", new RuleCount(9, 0, false)),
            entry("deny-list", new RuleCount(0, 4, false)));
    assertThat(List.of(result.allowed(), result.denied())).containsExactly(13L, 7L);
    assertThat(result.mostDenied())
        .containsExactly(
            ip("6.6.6.6", 4), ip("1.1.1.1", 2), new CallerCount(Caller.user("ann"), 1));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aChangeIsShownAsWhatItNewlyDeniesAndNewlyAllows() {
    RuleSet changed =
        rules(
            """
            fallback: { limit: 7, window: 1m }
            rules: [{ name: login, target: ip, endpoint: /login, limit: 1, window: 1m }]
            """);
    send(4, 0, "1.1.1.1", "-", "GET /login");
    send(9, 0, "2.2.2.2", "-", "GET /");

    assertThat(LogReplay.run(log(), changed, RuleSet.EMPTY, 5, bytes -> {}).shift())
        .isEqualTo(
            new ReplayResult.Shift(3, 2, List.of(ip("1.1.1.1", 3)), List.of(ip("2.2.2.2", 2))));
  }

  @Test
  void onlyActiveCallersNeedCountersAndAnOverflowIsReported() {
    for (int i = 0; i < 2000; i++) {
      send(1, i * 10, "10.0." + i / 256 + "." + i % 256, "-", "GET /");
    }
    RuleSet daily = rules("{fallback: {limit: 5, window: 1d}, rules: []}");

    assertThat(new LogReplay(RuleSet.EMPTY, null, 100).read(log(), 5, at -> {}, null).warnings())
        .isEmpty();
    assertThat(new LogReplay(daily, null, 100).read(log(), 5, at -> {}, null).warnings())
        .singleElement()
        .asString()
        .contains("forgotten");
  }

  @Test
  void aRequestThatOneLayerDeniesSpendsFromNoOtherAndCountsAsOneDenial() {
    RuleSet rules =
        rules(
            """
            rules:
              - { name: each, target: ip, limit: 2, window: 1m }
              - { name: ceiling, layer: site, target: all, limit: 3, window: 1h }
            """);
    send(5, 0, "1.1.1.1", "-", "GET /");
    send(3, 1, "2.2.2.2", "-", "GET /");
    List<String> deniedBy = new ArrayList<>();

    ReplayResult result =
        LogReplay.run(log(), rules, null, 5, at -> {}, r -> deniedBy.add("" + r.deniedBy()), 0);

    assertThat(String.join(" ", deniedBy))
        .isEqualTo("null null each each each null ceiling ceiling");
    assertThat(result.rules())
        .containsEntry("each", new RuleCount(3, 3, false, 2, null, false))
        .containsEntry("ceiling", new RuleCount(3, 2, false, 3, "site", false));
    assertThat(result.mostDenied()).containsExactly(ip("1.1.1.1", 3), ip("2.2.2.2", 2));
  }

  @Test
  void anExemptRuleAllowsItsRequestsAndOneInShadowModeOnlyCountsThem() {
    RuleSet rules =
        rules(
            """
            fallback: { limit: 1, window: 1m }
            rules:
              - { name: health, endpoint: /healthz, exempt: true }
              - { name: trial, endpoint: /ready, exempt: true, shadow: true }
            """);
    send(5, 0, "1.1.1.1", "-", "GET /healthz");
    send(3, 0, "1.1.1.1", "-", "GET /ready");
    send(1, 0, "1.1.1.1", "-", "GET /api/../healthz");

    assertThat(replay(rules).rules())
        .containsExactly(
            entry("health", new RuleCount(5, 0, false, 0, null, true)),
            entry("trial", new RuleCount(3, 0, true, 0, null, true)),
            entry("fallback", new RuleCount(1, 3, false)));
  }

  @Test
  void rulesThatNeedWhatTheLogLacksAreNamed() {
    send(1, 0, "1.1.1.1", "-", "GET /");

    ReplayResult result =
        replay(
            rules(
                """
                rules:
                  - { name: key, target: "header:X-Api-Key", limit: 1, window: 1m }
                  - { name: tenant, target: "claim:org_id", endpoint: /t, limit: 1, window: 1m }
                  - { name: pro, target: user, plan: pro, limit: 1, window: 1m }
                  - { name: free, target: user, plan: free, limit: 1, window: 1m }
                  - { name: members, target: user, limit: 1, window: 1m }
                  - { name: shop, target: ip, host: shop.example, limit: 1, window: 1m }
                  - { name: "off", target: user, endpoint: /o, limit: 1, window: 1m, active: false }
                """));

    assertThat(result.unmatchable())
        .containsExactly(
            entry("key", "X-Api-Key header"),
            entry("tenant", "org_id claim"),
            entry("pro", "plan"),
            entry("free", "plan"),
            entry("members", "user"),
            entry("shop", "host"));
    assertThat(result.warnings())
        .hasSize(5)
        .contains("the rules \"pro\" and \"free\" can never match, because the log has no plan.");
  }

  @Test
  void hostsAndHeadersMatchWhereTheLogHasThemAndAKeyIsShownOnlyAsItsHash() {
    RuleSet rules =
        rules(
            """
            rules:
              - { name: key, target: "header:X-Api-Key", endpoint: /api, limit: 1, window: 1m }
              - { name: shop, target: ip, host: "*.shop.example", limit: 2, window: 1m }
            """);
    String caddy =
        """
        {"ts":1700000000,"request":{"remote_ip":"1.1.1.1","method":"GET","host":"EU.shop.example:443",\
        "uri":"%s","headers":{"X-Api-Key":[%s]}}}
        """;
    String lines =
        caddy.formatted("/api", "\"secret\"").repeat(3)
            + caddy.formatted("/api", "\"a\",\"b\"")
            + caddy.formatted("/", "").repeat(3);
    send(1, 0, "2.2.2.2", "-", "GET /");
    AccessLog both =
        AccessLog.of(
            List.of(
                TestLogs.source("caddy.log", lines), TestLogs.source("nginx.log", log.toString())),
            LogOptions.DEFAULT);

    ReplayResult result = LogReplay.run(both, rules, null, 5, at -> {});

    assertThat(result.rules())
        .containsEntry("key", new RuleCount(1, 3, false))
        .containsEntry("shop", new RuleCount(2, 1, false));
    assertThat(result.mostDenied())
        .contains(new CallerCount(Caller.header("X-Api-Key", "secret"), 2));
    assertThat(result.toString()).doesNotContain("secret");
    assertThat(result.unmatchable()).isEmpty();
    assertThat(result.warnings())
        .contains("the rule \"shop\" cannot match in nginx.log, where there is no host.");
  }

  private void send(int times, int second, String address, String user, String request) {
    String line = "%s - %s [%s] \"%s\"\n";
    log.append(line.formatted(address, user, 1_700_000_000 + second, request).repeat(times));
  }

  private AccessLog log() {
    return AccessLog.of(new ByteArrayInputStream(log.toString().getBytes(UTF_8)), "log");
  }

  private ReplayResult replay(RuleSet rules) {
    return LogReplay.run(log(), rules, null, 5, bytes -> {});
  }

  private static CallerCount ip(String address, long requests) {
    return new CallerCount(new Caller(Target.IP, address), requests);
  }

  private static RuleSet rules(String text) {
    return RuleFile.parse(text, "test").rules();
  }
}
