package dev.ratectl.shell.commands.operations.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.TestTraffic;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class GuardCommandTest {
  @TempDir Path home;

  @Test
  void theGuardiansKeyPausesOnRealRequestsOnlyAndCountsFromZeroAfterAResume() {
    GuardFixture planes = GuardFixture.in(home);
    TestTraffic traffic = planes.traffic();
    traffic.consume(9);
    try (var hook = new WebhookReceiver(post -> 200);
        var guard = RunningGuard.start(planes.cli(), "--pause-above 3/1h --webhook", hook.url())) {
      traffic.consume(3);
      traffic.mention();
      traffic.fail();
      traffic.send(traffic.request(), traffic.request());

      JsonNode paused = guard.awaitEvents("watching", "paused");
      assertThat(paused.get("requests").asInt()).isEqualTo(5);
      assertThat(planes.limiter().config().paused()).isTrue();
      JsonNode post = hook.awaitPosts(1).get(0).json();
      assertThat(post.get("text").asString()).contains("Paused the chain plane: 5 requests");
      assertThat(post.get("signature")).isEqualTo(paused.get("signature"));

      planes.setPaused(false);
      planes.awaitNextSlot();
      traffic.consume(4);
      JsonNode again = guard.awaitEvents("watching", "paused", "resumed", "paused");
      assertThat(again.get("requests").asInt()).isEqualTo(4);
    }
  }

  @Test
  void withOnlyWeb2ConfiguredItPausesThatAndRecordsWhy() {
    GuardFixture planes = GuardFixture.in(home);
    Cli web2 =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_NAMESPACE", planes.namespace());
    try (var guard = RunningGuard.start(web2, "--pause-above 3/1h")) {
      planes.allowOnWeb2(4);

      assertThat(guard.awaitEvents("watching", "paused").get("plane").asString()).isEqualTo("web2");
      assertThat(web2.run("status").out()).contains("PAUSED", "guard: 4 requests");
      web2.with("RATECTL_AUTHOR", "ana").run("resume --reason over").exits(0);
      JsonNode resumed = guard.awaitEvents("watching", "paused", "resumed");
      assertThat(resumed.get("author").asString()).isEqualTo("ana");
      assertThat(resumed.get("reason").asString()).isEqualTo("over");
    }
  }

  @Test
  void itStartsAlthoughItsFirstCallTimesOut() {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      Cli web2 = Cli.in(home).with("RATECTL_REDIS", redis.uri()).with("RATECTL_NAMESPACE", "slow");
      web2.run("caller blocked").exits(0);
      long sent = redis.sends();
      redis.delay(Duration.ofSeconds(20));
      try (var guard =
          new RunningGuard(web2.start("guard -o json --pause-above 3/1h --timeout 2s"))) {
        await().atMost(Duration.ofMinutes(1)).until(() -> redis.sends() > sent);
        redis.delay(Duration.ZERO);

        guard.awaitEvents("watching");
      }
    }
  }

  @Test
  void aDryRunNeedsNoKeyAndOnlyAlerts() {
    GuardFixture planes = GuardFixture.in(home);
    Cli keyless = planes.cli().with("RATECTL_KEYPAIR", "");
    try (var guard = RunningGuard.start(keyless, "--pause-above 1/1h --dry-run")) {
      planes.traffic().consume(2);

      guard.awaitEvents("watching", "exceeded");
      assertThat(planes.limiter().config().paused()).isFalse();
    }
  }

  @Test
  void itDoesNotStartWithAKeyThatCouldNotPause() {
    GuardFixture planes = GuardFixture.in(home);
    Keypair penniless = Keypair.generate();
    Path key = home.resolve("other.json");
    KeyFiles.write(penniless, key);
    String guard = "guard --pause-above 5/1m --keypair";

    assertThat(planes.cli().run(guard, key).exits(1).err())
        .contains("is neither the admin nor the guardian")
        .doesNotContain("Nothing changed");
    planes.limiter().perform(new Action.SetGuardian(penniless.address()));
    assertThat(planes.cli().run(guard, key).exits(1).err()).contains("Cannot guard", "SOL");
    assertThat(planes.cli().run(guard, penniless.address()).exits(64).err())
        .contains("cannot sign");
    assertThat(planes.limiter().config().paused()).isFalse();
  }

  @Test
  void badInputIsExplainedWithoutRepeatingTheWebhook() {
    Cli cli = Cli.in(home);
    String guard = "guard --pause-above ";

    assertThat(cli.run(guard + "5000").exits(64).err()).contains("such as 5000/1m");
    assertThat(cli.run(guard + "0/1m").exits(64).err()).contains("1 or more");
    assertThat(cli.run(guard + "5/500ms").exits(64).err()).contains("1s to 1d");
    assertThat(cli.run(guard + "5/2d").exits(64).err()).contains("1s to 1d");
    assertThat(cli.run(guard + "5/1m --interval 1ms").exits(64).err()).contains("100ms to 5m");
    for (String url :
        new String[] {"devnet", "ftp://127.0.0.1/secret", "http://127.0.0.1/secret x"}) {
      assertThat(cli.run(guard + "5/1m --webhook", url).exits(64).err())
          .contains("--webhook: That is not a URL")
          .doesNotContain("secret");
      assertThat(cli.with("RATECTL_WEBHOOK", url).run(guard + "5/1m -v").exits(64).err())
          .contains("RATECTL_WEBHOOK: That is not a URL")
          .doesNotContain("secret");
    }
  }
}
