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
