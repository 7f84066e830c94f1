package dev.ratectl.shell.commands.operations.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.stats.Tally;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.operations.compare.BothPlanesFixture;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class WatchCommandSystemTest {
  private static final String WATCH = "watch -o json --interval 100ms";

  @TempDir Path home;
  private BothPlanesFixture planes;
  private Cli cli;

  @BeforeEach
  void setUpBothPlanes() {
    planes = BothPlanesFixture.hourly(2, home);
    cli = planes.cli().with("RATECTL_MONGO", SharedServers.mongoUri());
  }

  @Test
  void ratesOffendersAndTheBusiestWalletFollowTheTraffic() {
    Keypair client = planes.limiter().client();
    RateLimiter limiter = planes.limiter().direct();
    limiter.consume(limiter.request(client, client));
    Cli.Running watch = cli.start(WATCH);
    try {
      awaitFrame(watch, frame -> frame.at("/chain/traffic/value/wallets").asInt(0) > 0);

      limiter.consume(limiter.request(client, client));
      cli.run("caller check --ip 192.0.2.9 --cost 5").exits(0);
      cli.run("caller check --ip 192.0.2.9").exits(3);

      JsonNode web2 =
          awaitFrame(
                  watch,
                  frame ->
                      frame.at("/web2/traffic/value/deniedPerSecond").asDouble(0) > 0
                          && !frame.at("/web2/traffic/value/offenders").isEmpty())
              .at("/web2/traffic/value");
      assertThat(web2.at("/offenders/0/caller").asString()).isEqualTo("192.0.2.9");
      assertThat(web2.at("/offenders/0/denied").asInt()).isEqualTo(1);
      JsonNode chain =
          awaitFrame(
                  watch, frame -> frame.at("/chain/traffic/value/allowedPerSecond").asDouble(0) > 0)
              .at("/chain/traffic/value");
      assertThat(chain.at("/busiest/0/wallet").asString()).isEqualTo(client.toString());
      assertThat(chain.at("/busiest/0/sinceStart").asInt()).isEqualTo(1);
      assertThat(chain.at("/busiest/0/totalRequests").asInt()).isEqualTo(2);
    } finally {
      watch.interrupt().exits(0);
    }
  }

  @Test
  void itSurvivesUnreachableServersAndShowsThemWhenTheyRecover() {
    try (TcpProxy node = new TcpProxy(planes.limiter().chain().url());
        TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      Cli.Running watch =
          cli.start(WATCH + " --timeout 2s --url", node.uri(), "--redis", redis.uri());
      try {
        awaitFrame(watch, frame -> chainAnswers(frame) && redisAnswers(frame));

        node.cut();
        awaitFrame(
            watch, frame -> frame.at("/chain/state/problem").isString() && redisAnswers(frame));
        redis.cut();
        node.restore();
        awaitFrame(
            watch, frame -> chainAnswers(frame) && frame.at("/web2/traffic/problem").isString());
        redis.restore();
        awaitFrame(watch, frame -> chainAnswers(frame) && redisAnswers(frame));
      } finally {
        watch.interrupt().exits(0);
      }
    }
  }

  @Test
  void aNodeThatHangsIsMarkedStaleWhileTheOtherPlaneMovesOn() {
    try (TcpProxy node = new TcpProxy(planes.limiter().chain().url())) {
      Cli.Running watch = cli.start(WATCH + " --url", node.uri());
      try {
        awaitFrame(watch, WatchCommandSystemTest::chainAnswers);

        node.freeze();
        cli.run("pause --plane web2").exits(0);

        awaitFrame(
            watch,
            frame ->
                frame.at("/chain/state/overdueSeconds").asInt() > 0
                    && frame.at("/web2/state/value/paused").asBoolean(false));
      } finally {
        watch.interrupt().exits(0);
      }
    }
  }

  @Test
  void inAPipeEachFrameIsABlockInWhichACallersNameStaysText() {
    cli.run("caller check --ip 192.0.2.9 --cost 6 --user", "eve\033[2J").exits(3);

    String out = cli.run("watch --count 2 --interval 100ms").exits(0).out();

    assertThat(out.split("No profile at ", -1)).hasSize(3);
    assertThat(out)
        .contains("2 requests per 1h", "user eve\\u001b[2J 1 denied")
        .doesNotContain("\033");
  }

  @Test
  @SuppressWarnings("deprecation")
  void offendersStateTheirErrorOnlyWhereThereIsOne() {
    String namespace = UUID.randomUUID().toString();
    Cli own = cli.with("RATECTL_NAMESPACE", namespace);
    assertThat(own.run("watch --count 1").exits(0).out()).doesNotContain("too low");

    PlaneSettings redis = PlaneSettings.of(SharedServers.redisUri(), null).withNamespace(namespace);
    try (Web2Plane plane = Web2Plane.open(redis)) {
      Tally tally = plane.statistics().tally();
      IntStream.range(0, 2_002).forEach(i -> tally.violation(Caller.user("user" + i / 2)));
      tally.flush(Duration.ofMinutes(1));
    }

    assertThat(own.run("watch --count 1").exits(0).out()).contains("up to 2 too low");
    assertThat(own.json("watch --count 1").at("/web2/traffic/value/userMaxUndercount").asInt())
        .isEqualTo(2);
  }

  @Test
  void aNodeThatRefusesToListWalletsIsNotAskedAgainAndAgain() {
    try (FaultyProxy node =
        planes
            .limiter()
            .proxy(
                call ->
                    call.is("getProgramAccounts")
                        ? Reply.error(-32601, "Method not found")
                        : call.forward())) {
      String out = cli.run("watch --count 5 --interval 100ms --url", node.url()).exits(0).out();

      assertThat(out).contains("running", "needs getProgramAccounts");
      assertThat(node.calls("getProgramAccounts")).hasSize(1);
    }
  }

  @Test
  void theLastFrameSetsTheExitCode() {
    try (TcpProxy node = new TcpProxy(planes.limiter().chain().url())) {
      node.cut();

      assertThat(cli.run("watch --count 1 --timeout 2s --url", node.uri()).exits(1).out())
          .contains("unknown", "Web2");
    }
  }

  @Test
  void invalidSettingsAreRejectedAtOnce() {
    Cli bare = Cli.in(home);

    assertThat(bare.run("watch").exits(64).err()).contains("sandbox up");
    assertThat(bare.run("watch --program-id", planes.limiter().program()).exits(64).err())
        .contains("--url");
    assertThat(cli.run("watch --interval 1ms").exits(64).err()).contains("100ms or more");
  }

  private static boolean chainAnswers(JsonNode frame) {
    return frame.at("/chain/state/value").isObject();
  }

  private static boolean redisAnswers(JsonNode frame) {
    return frame.at("/web2/state/value/redis/reachable").asBoolean(false)
        && frame.at("/web2/traffic/value").isObject();
  }

  private static JsonNode awaitFrame(Cli.Running watch, Predicate<JsonNode> wanted) {
    return await().atMost(Duration.ofMinutes(2)).until(() -> lastFrame(watch), wanted);
  }

  private static JsonNode lastFrame(Cli.Running watch) {
    String out = watch.out().toString();
    int end = out.lastIndexOf('\n');
    return JsonMapper.shared()
        .readTree(end < 0 ? "{}" : out.substring(out.lastIndexOf('\n', end - 1) + 1, end));
  }
}
