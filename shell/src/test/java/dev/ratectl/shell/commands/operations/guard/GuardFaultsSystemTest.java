package dev.ratectl.shell.commands.operations.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.ClusterClock;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.StaleNode;
import dev.ratectl.chain.testing.TestTraffic;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.ScriptSigner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class GuardFaultsSystemTest {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  @TempDir Path home;
  private GuardFixture planes;
  private TestTraffic traffic;
  private FaultyProxy node;
  private Cli cli;
  private volatile FaultyProxy.Behaviour behaviour = Call::forward;

  @BeforeEach
  void putAProxyInFrontOfTheNode() {
    planes = GuardFixture.in(home);
    traffic = planes.traffic();
    node = planes.limiter().proxy(call -> behaviour.answer(call));
    cli = planes.cli().with("RATECTL_URL", node.url());
  }

  @AfterEach
  void closeProxy() {
    node.close();
  }

  @Test
  void requestsThroughCpiPauseWhileTheWebhookHangs() {
    Instruction throughCpi = traffic.throughCpi(traffic.request());
    try (var hook = new WebhookReceiver(post -> WebhookReceiver.HANG)) {
      var guard = RunningGuard.start(cli.with("RATECTL_WEBHOOK", hook.url()), "--pause-above 1/1h");
      try (guard) {
        planes.limiter().perform(new Action.ProposeAdmin(Keypair.generate().address()));
        hook.awaitPosts(1);
        traffic.send(throughCpi, throughCpi);

        guard.awaitEvents("watching", "role_changed", "paused");
      }
      assertThat(guard.command().err().toString() + guard.command().out())
          .contains("2 alerts were not confirmed")
          .doesNotContain(WebhookReceiver.SECRET);
    }
  }

  @Test
  void aPauseAndAResumeBetweenTwoPollsResetTheCount() {
    try (var guard = RunningGuard.start(cli, "--pause-above 3/1h")) {
      CountDownLatch held = holdThePolls();
      traffic.consume(9);
      planes.setPaused(true);
      planes.setPaused(false);
      planes.awaitNextSlot();
      traffic.consume(3);
      held.countDown();
      guard.awaitEvents("watching", "paused_by_other", "resumed");
      traffic.consume(1);

      JsonNode paused = guard.awaitEvents("watching", "paused_by_other", "resumed", "paused");
      assertThat(paused.get("requests").asInt()).isEqualTo(4);
    }
  }

  @Test
  void aWeb2FloodThatWasHandledDuringAnOutageDoesNotPauseAgain() {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri());
        var guard =
            RunningGuard.start(cli, "--plane web2 --pause-above 3/1h --redis", redis.uri())) {
      redis.cut();
      guard.awaitEvents("watching", "lost_sight");
      planes.allowOnWeb2(9);
      cli.run("pause --plane web2").exits(0);
      cli.run("resume --plane web2").exits(0);
      redis.restore();
      guard.awaitEvents("watching", "lost_sight", "resumed", "regained_sight");
      planes.allowOnWeb2(4);

      JsonNode paused =
          guard.awaitEvents("watching", "lost_sight", "resumed", "regained_sight", "paused");
      assertThat(paused.get("requests").asInt()).isEqualTo(4);
    }
  }

  @Test
  void junkThatOutrunsTheNodeAlertsAndDoesNotHideANewFlood() {
    try (var guard = RunningGuard.start(cli, "--pause-above 3/1h")) {
      CountDownLatch held = holdThePolls();
      for (int i = 0; i < 200; i++) {
        traffic.mention();
      }
      behaviour =
          call -> {
            Thread.sleep(call.is("getTransaction") ? 1_100 : 0);
            return call.forward();
          };
      held.countDown();
      guard.awaitEvents("watching", "falling_behind");
      traffic.consume(4);

      guard.awaitEvents("watching", "falling_behind", "paused");
      behaviour = Call::forward;
      guard.awaitEvents("watching", "falling_behind", "paused", "caught_up");
    }
  }

  @Test
  void aNodeThatLagsRaisesNoFalseAlarmAndOneThatIsStuckDoes() {
    Address config = new Deployment(planes.limiter().program()).config();
    var beforeThePause =
        new StaleNode(planes.limiter().chain().url(), config, ClusterClock.ADDRESS);
    // The stuck node may be behind what the guard has seen, and then two polls must time out.
    try (var guard = RunningGuard.start(cli, "--pause-above 1/1h --timeout 15s")) {
      traffic.consume(2);
      guard.awaitEvents("watching", "paused");
      // The guard fetches the requests and its own pause, and the sender fetches that too.
      await().atMost(PATIENCE).until(() -> node.calls("getTransaction").size() >= 3);
      CountDownLatch held = holdThePolls();
      int reads = node.calls("getMultipleAccounts").size();
      behaviour =
          call -> node.calls().size() % 3 == 0 ? call.forward() : beforeThePause.answer(call);
      held.countDown();
      await().atMost(PATIENCE).until(() -> node.calls("getMultipleAccounts").size() > reads + 20);
      behaviour = new StaleNode(planes.limiter().chain().url(), config, ClusterClock.ADDRESS);

      guard.awaitEvents("watching", "paused", "lost_sight");
    }
  }

  @Test
  void aRemovedGuardianAlertsAtOnceAndItsPauseIsRetried() {
    Address guardian = planes.limiter().config().guardian();
    try (var guard = RunningGuard.start(cli, "--pause-above 1/1h")) {
      planes.limiter().perform(new Action.SetGuardian(null));
      JsonNode change = guard.awaitEvents("watching", "role_changed");
      assertThat(change.get("from").asString()).isEqualTo(guardian.toString());
      guard.awaitEvents("watching", "role_changed", "cannot_pause");
      traffic.consume(2);
      guard.awaitEvents("watching", "role_changed", "cannot_pause", "pause_failed");
      planes.limiter().perform(new Action.SetGuardian(guardian));

      await().atMost(PATIENCE).until(() -> planes.limiter().config().paused());
      assertThat(guard.events()).filteredOn(event -> event.has("code")).hasSize(1);
    }
  }

  @Test
  void aNodeWithoutHistoryIsRefusedAtTheStartAndStillShowsAPauseLater() {
    FaultyProxy.Behaviour noHistory =
        call ->
            call.is("getSignaturesForAddress")
                ? Reply.error(-32011, "Transaction history is not available from this node")
                : call.forward();
    try (var guard = RunningGuard.start(cli, "--pause-above 1/1h")) {
      behaviour = noHistory;
      guard.awaitEvents("watching", "lost_sight");
      planes.setPaused(true);

      guard.awaitEvents("watching", "lost_sight", "paused_by_other");
    }
    assertThat(cli.run("guard --pause-above 1/1h").exits(1).err()).contains("history");
  }

  @Test
  void aChainThatHangsDoesNotDelayWeb2() {
    try (var guard = RunningGuard.start(cli, "--plane all --pause-above 3/1h --timeout 10m")) {
      behaviour = Call::hang;
      planes.allowOnWeb2(4);

      assertThat(guard.awaitEvents("watching", "paused").get("plane").asString()).isEqualTo("web2");
      assertThat(planes.limiter().config().paused()).isFalse();
    }
  }

  @Test
  void aRedisUserWhoCannotWriteMayOnlyRunADryRun() {
    String reader = "reader on >secret ~ratectl:* +ping +eval +evalsha +time +hget +hmget +zrange";
    String[] options = ("--user " + reader).split(" ", -1);
    try (LocalServer redis = LocalRedis.start(home.resolve("redis"), Ports.free(), options)) {
      Cli readOnly =
          Cli.in(home).with("RATECTL_REDIS", redis.uri().replace("//", "//reader:secret@"));

      assertThat(readOnly.run("guard --pause-above 1/1m").exits(1).err())
          .contains("Cannot guard the Web2 plane", "permissions");
      RunningGuard.start(readOnly, "--pause-above 1/1m --dry-run").close();
    }
  }

  @Test
  void aSignerProgramThatCannotSignIsFoundAtTheStartButADryRunDoesNotAsk() {
    Keypair guardian = KeyFiles.read(home.resolve("guardian.json"));
    ScriptSigner signer = ScriptSigner.of(home, guardian, "echo AccessDenied >&2; exit 1");
    Cli denied = cli.with("RATECTL_KEYPAIR", signer);

    RunningGuard.start(denied, "--pause-above 1/1h --dry-run").close();
    assertThat(signer.runs()).doesNotContain("sign");
    Cli.Running guard = denied.start("guard --pause-above 1/1h");
    await().atMost(PATIENCE).until(() -> guard.end().isDone() || !guard.out().toString().isEmpty());

    assertThat(guard.interrupt().exits(1).err()).contains("Cannot guard", "AccessDenied");
  }

  @Test
  void aSignerProgramIsCheckedAgainWithoutSigningAndPauses() throws IOException {
    ScriptSigner signer = ScriptSigner.of(home, KeyFiles.read(home.resolve("guardian.json")));
    String working = Files.readString(signer.path());
    try (var guard =
        RunningGuard.start(cli.with("RATECTL_KEYPAIR", signer), "--pause-above 1/1h")) {
      assertThat(node.sent()).isEmpty();
      Files.writeString(signer.path(), "#!/bin/sh\necho ExpiredToken >&2; exit 1");
      planes.limiter().perform(new Action.ProposeAdmin(Keypair.generate().address()));
      guard.awaitEvents("watching", "role_changed", "cannot_pause");
      Files.writeString(signer.path(), working);
      traffic.consume(2);

      guard.awaitEvents("watching", "role_changed", "cannot_pause", "paused");
      assertThat(signer.runs()).filteredOn("sign"::equals).hasSize(2);
    }
  }

  @Test
  void whatAnOldGatewayHeldBackOnlyAlertsAndAFloodThatGoesOnPauses() {
    try (var guard = RunningGuard.start(cli, "--plane web2 --pause-above 100/1h")) {
      planes.allowAsVersionOne(9_000);
      assertThat(guard.awaitEvents("watching", "exceeded").get("message").asString())
          .contains("9,000 requests", "1.0.0");
      planes.allowAsVersionOne(60);

      assertThat(guard.awaitEvents("watching", "exceeded", "paused").get("requests").asInt())
          .isEqualTo(120);
    }
  }

  @Test
  void sigtermEndsItCleanly() throws IOException, InterruptedException {
    Path output = home.resolve("output");
    Process guard =
        cli.asProcess("guard", "--plane", "all", "--pause-above", "5000/1m")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      await().atMost(PATIENCE).until(() -> Files.readString(output).contains("Watching"));
      guard.destroy();

      assertThat(guard.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(guard.exitValue()).isZero();
      assertThat(output).content().contains("5,000 requests within 1m", "The guard has stopped");
    } finally {
      guard.destroyForcibly();
    }
  }

  /** Returns once the guard is waiting at the start of a poll. */
  private CountDownLatch holdThePolls() {
    CountDownLatch waiting = new CountDownLatch(1);
    CountDownLatch held = new CountDownLatch(1);
    behaviour =
        call -> {
          if (call.is("getSignaturesForAddress")) {
            waiting.countDown();
            held.await();
          }
          return call.forward();
        };
    await().atMost(PATIENCE).until(() -> waiting.getCount() == 0);
    return held;
  }
}
