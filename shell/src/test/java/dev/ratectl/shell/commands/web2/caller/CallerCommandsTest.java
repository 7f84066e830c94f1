package dev.ratectl.shell.commands.web2.caller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.rules.stats.Tally;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CallerCommandsTest {
  private static final String LOGIN = " --ip 203.0.113.7 --path /api/login";
  private static final String RULES =
      """
      allow: [10.0.0.0/8]
      rules:
        - {name: login, target: ip, endpoint: /api/login, limit: 3, window: 1h}
        - {name: api, target: user, limit: 2, window: 1h, also: [{limit: 9, window: 1d}]}
      """;

  private final String namespace = "test-" + UUID.randomUUID();
  private Cli cli;

  @BeforeEach
  void syncRules(@TempDir Path home) {
    cli =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", namespace)
            .with("RATECTL_AUTHOR", "ana");
    PlaneSettings stores = PlaneSettings.of(SharedServers.redisUri(), SharedServers.mongoUri());
    try (Web2Plane plane = Web2Plane.open(stores.withNamespace(namespace))) {
      Revisions revisions = plane.revisions();
      revisions.apply(
          revisions.plan(RuleFile.parse(RULES, "test").rules(), OptionalLong.empty()), "ana", null);
    }
  }

  @Test
  void aBlockThatEndsBeforeItIsConfirmedStillShowsItsEnd() {
    assertThat(cli.run("caller block --user brief --for 1ms").exits(0).out())
        .containsPattern("until \\d{4}-");
  }

  @Test
  void theFourthCheckIsDeniedAndCountedAsAViolation() {
    assertThat(cli.run("caller check" + LOGIN).exits(0).out())
        .isEqualToIgnoringNewLines("Request allowed by login (3 per 1h): 2 left.");
    assertThat(cli.json("caller check --cost 2" + LOGIN).get("remaining").asLong()).isZero();

    JsonNode denial = cli.run("-o json caller check" + LOGIN).exits(3).json();

    assertThat(denial.toString())
        .startsWith("{\"allowed\":false,\"reason\":\"limited\",\"rule\":\"login\"");
    assertThat(denial.get("retryAfterSeconds").asLong()).isBetween(3_000L, 3_600L);
    assertThat(cli.json("violations").toString())
        .startsWith("{\"ip\":{\"203.0.113.7\":1},\"user\":{}");
  }

  @Test
  void aCostAboveTheLimitGetsNoRetryTime() {
    assertThat(cli.run("caller check --cost 4" + LOGIN).exits(3).out())
        .contains("exceeds the rule's capacity, so do not retry")
        .doesNotContain("Retry in");
  }

  @Test
  void dryRunsAndShowChangeNothing() {
    cli.run("caller check" + LOGIN).exits(0);

    cli.run("caller check --dry-run" + LOGIN).exits(0);
    assertThat(cli.run("caller reset --dry-run" + LOGIN).exits(0).out())
        .startsWith("Dry run: this would reset");
    assertThat(cli.run("caller block --dry-run --ip 203.0.113.7").exits(0).out())
        .startsWith("Dry run: this would block");

    JsonNode shown = cli.json("caller show" + LOGIN);
    assertThat(shown.get("remaining").asLong()).isEqualTo(2);
    assertThat(shown.get("blocked").asBoolean()).isFalse();
  }

  @Test
  void withoutAPathShowAndResetCoverEveryRuleOfThatCallerAlone() {
    cli.run("caller check --ip 203.0.113.7 --user bo").exits(0);
    cli.run("caller check" + LOGIN).exits(0);
    assertThat(cli.run("caller show --user bo").exits(0).out())
        .contains("2 per 1h", "9 per 1d")
        .doesNotContain("login");

    assertThat(cli.json("caller reset --user bo").get("changed").asBoolean()).isTrue();

    assertThat(cli.json("caller reset --user bo").get("changed").asBoolean()).isFalse();
    assertThat(
            cli.json("caller show --ip 203.0.113.7 --user bo")
                .get("counters")
                .findValuesAsString("rule"))
        .containsExactly("login");
  }

  @Test
  void showSaysWhenAListDecides() {
    assertThat(cli.run("caller show --ip 10.1.1.1 --path /").exits(0).out()).contains("allow-list");
  }

  @Test
  void aBlockIsListedWithAuthorAndReasonAndUnblockingKeepsTheUsage() {
    cli.run("caller check" + LOGIN).exits(0);

    assertThat(
            cli.run("caller block --ip 203.0.113.0/24 --for 1h --reason stuffing").exits(0).err())
        .contains("namespace " + namespace);

    assertThat(cli.run("caller check" + LOGIN).exits(3).out()).contains("blocked");
    assertThat(cli.run("caller blocked").exits(0).out())
        .contains("203.0.113.0/24", "ana", "stuffing");
    assertThat(cli.run("caller unblock --ip 203.0.113.7").exits(0).err())
        .contains("remain in effect: 203.0.113.0/24");
    assertThat(cli.json("caller unblock --ip 203.0.113.0/24").get("changed").asBoolean()).isTrue();
    assertThat(cli.json("caller check" + LOGIN).get("remaining").asLong()).isEqualTo(1);
  }

  @Test
  void withMongoUnreachableABlockWorksAndWarns() {
    Cli cutOff = cli.with("RATECTL_MONGO", "mongodb://127.0.0.1:" + Ports.free());

    assertThat(cutOff.run("caller block --ip 203.0.113.7").exits(0).err())
        .contains("not yet durable");

    cli.run("caller check" + LOGIN).exits(3);
  }

  @Test
  void withRedisUnreachableACheckFailsAndNamesIt() {
    String redis = "redis://127.0.0.1:" + Ports.free();

    assertThat(cli.run("caller check" + LOGIN + " --redis", redis).exits(1).err()).contains(redis);
  }

  @Test
  void aProtectedProfileNeedsConfirmationForABlock() {
    cli.run("profile add production --protected --redis", SharedServers.redisUri()).exits(0);

    cli.answering("n").run("-p production caller block --user bo").exits(1);

    assertThat(cli.json("caller blocked").get("blocks")).isEmpty();
  }

  @Test
  void requestsThatABlockOrAPauseStopsAreInTheTrafficButAreNoViolations() {
    cli.run("caller block --ip 203.0.113.9/24").exits(0);
    cli.run("caller check" + LOGIN).exits(3);
    cli.run("pause --plane web2").exits(0);
    cli.run("caller check" + LOGIN).exits(3);

    PlaneSettings redis = PlaneSettings.of(SharedServers.redisUri(), null).withNamespace(namespace);
    try (Web2Plane plane = Web2Plane.open(redis)) {
      assertThat(plane.statistics().traffic(Duration.ofHours(1)).points())
          .flatMap(point -> point.rules().keySet())
          .containsExactlyInAnyOrder("(blocked)", "(paused)");
    }
    assertThat(cli.json("violations").get("ip")).isEmpty();
  }

  @Test
  @SuppressWarnings("deprecation")
  void violationsStateTheirErrorOnlyWhereThereIsOne() {
    cli.run("caller check" + LOGIN + " --cost 9").exits(3);
    assertThat(cli.run("violations").exits(0).out()).doesNotContain("too low");

    PlaneSettings redis = PlaneSettings.of(SharedServers.redisUri(), null).withNamespace(namespace);
    try (Web2Plane plane = Web2Plane.open(redis)) {
      Tally tally = plane.statistics().tally();
      IntStream.range(0, 2_002).forEach(i -> tally.violation(Caller.user("user" + i / 2)));
      tally.flush(Duration.ofMinutes(1));
    }

    assertThat(cli.run("violations").exits(0).out())
        .contains("Too many users", "up to 2 too low")
        .doesNotContain("Too many addresses");
    assertThat(cli.json("violations").get("userMaxUndercount").asLong()).isEqualTo(2);
  }

  @Test
  void aUserIdCannotInjectTerminalEscapes() {
    cli.run("caller check --ip 203.0.113.7 --cost 3 --user", "\033[2Jbo\n").exits(3);

    assertThat(cli.run("violations").exits(0).out()).contains("[2Jbo").doesNotContain("\033");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "caller check --path /",
        "caller check --ip 203.0.113.256",
        "caller check --ip 203.0.113.7 --cost 0",
        "caller check --ip 203.0.113.7 --path login",
        "caller check --ip 203.0.113.7 --user ''",
        "caller check --ip 203.0.113.7 --namespace a:b",
        "caller check --ip 203.0.113.7 --redis 127.0.0.1:1",
        "caller show",
        "caller show --user bo --path /",
        "caller reset --ip 203.0.113.7 --method POST",
        "caller block",
        "caller block --ip 203.0.113.7 --user bo",
        "caller block --ip 203.0.113.7/33",
        "caller block --user bo --for 0",
        "caller block --user bo --for 9999d",
        "violations --since soon"
      })
  void badInputExits64AndSendsNothing(String line) {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      cli.with("RATECTL_REDIS", redis.uri()).run(line).exits(64);

      assertThat(redis.connections()).isZero();
    }
  }
}
