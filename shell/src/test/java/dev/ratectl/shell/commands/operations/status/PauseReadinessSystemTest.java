package dev.ratectl.shell.commands.operations.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Holds the answer of {@code doctor} against what a real pause then does. */
class PauseReadinessSystemTest {
  private final UUID namespace = UUID.randomUUID();
  @TempDir Path home;
  @TempDir Path data;

  @Test
  void aKeyNeedsARoleAndASecret() {
    TestOperator operator = TestOperator.in(home);
    Keypair stranger = Keypair.generate();
    operator.cli().run("wallet airdrop 1", stranger.address()).exits(0);

    assertAnswer(false, "chain", operator.as(stranger));
    assertAnswer(
        false,
        "chain",
        operator.cli().with("RATECTL_KEYPAIR", operator.limiter().admin().address()));
    assertAnswer(false, "chain", operator.cli().with("RATECTL_KEYPAIR", home.resolve("gone.json")));
  }

  @Test
  void aGuardianWithoutSolNeedsAFeePayerThatCanSign() {
    TestOperator operator = TestOperator.in(home);
    Keypair admin = operator.limiter().admin();
    Keypair guardian = Keypair.generate();
    operator.cli().run("chain guardian set -y", guardian.address()).exits(0);
    Cli cli = operator.as(guardian);

    assertAnswer(false, "chain", cli);
    assertAnswer(false, "chain", cli.with("RATECTL_FEE_PAYER", admin.address()));
    assertAnswer(false, "chain", cli.with("RATECTL_FEE_PAYER", home.resolve("gone.json")));
    assertAnswer(true, "chain", cli.with("RATECTL_FEE_PAYER", operator.keyFile(admin)));
  }

  /** An account must keep 0.00089088 SOL, and the fee is 0.000005. */
  @ParameterizedTest
  @CsvSource({"0.000891, false", "0.00095, true"})
  void theFeeMustLeaveTheRent(String sol, boolean canPause) {
    TestOperator operator = TestOperator.in(home);
    Keypair guardian = Keypair.generate();
    operator.cli().run("chain guardian set -y", guardian.address()).exits(0);
    operator.cli().run("wallet airdrop", sol, guardian.address()).exits(0);

    assertAnswer(canPause, "chain", operator.as(guardian));
  }

  @Test
  void oneWorkingNodeIsEnough() throws IOException {
    TestOperator operator = TestOperator.in(home);
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      for (int port : new int[] {Ports.free(), silent.getLocalPort()}) {
        String urls = "http://127.0.0.1:" + port + "," + operator.limiter().chain().url();
        assertAnswer(true, "chain", operator.cli().with("RATECTL_URL", urls));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "getLatestBlockhash, false",
    "simulateTransaction, false",
    "getBalance, true",
    "getFeeForMessage, true",
    "getSlot, true"
  })
  void aNodeMayRefuseOnlyWhatAPauseDoesNotNeed(String method, boolean canPause) {
    TestOperator operator = TestOperator.in(home);
    try (FaultyProxy node =
        new FaultyProxy(
            operator.limiter().chain().url(),
            call -> call.is(method) ? Reply.error(-32601, "Method not found") : call.forward())) {
      assertAnswer(canPause, "chain", operator.through(node));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ACL SETUSER default -@write, false",
    "ACL SETUSER default -hdel, false",
    "ACL SETUSER default -hset, false",
    "CONFIG SET min-replicas-to-write 1, false",
    "ACL SETUSER default -rpush, true",
    "ACL SETUSER default -hgetall, true",
    "CONFIG SET maxmemory 1, true"
  })
  void redisMayRefuseOnlyWhatAPauseDoesNotNeed(String fault, boolean canPause) {
    try (LocalServer redis = LocalRedis.start(data, Ports.free())) {
      new RedisConsole(redis.uri()).run(fault);

      assertAnswer(canPause, "web2", web2(redis, SharedServers.mongoUri()));
    }
  }

  @Test
  void aPauseNeedsNoMongoDbAndTheCheckLeavesNoIncidentsBehind() throws IOException {
    try (LocalServer redis = LocalRedis.start(data, Ports.free());
        ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      Cli down = web2(redis, "mongodb://127.0.0.1:" + Ports.free());
      down.run("doctor").exits(1);
      assertThat(new RedisConsole(redis.uri()).run("KEYS *")).doesNotContain("incidents");

      assertAnswer(true, "web2", down);
      JsonNode answer =
          assertAnswer(true, "web2", web2(redis, "mongodb://127.0.0.1:" + silent.getLocalPort()));
      assertThat(answer.get("paused").asBoolean()).isTrue();
    }
  }

  private Cli web2(LocalServer redis, String mongo) {
    return Cli.in(home)
        .with("RATECTL_NAMESPACE", namespace)
        .with("RATECTL_REDIS", redis.uri())
        .with("RATECTL_MONGO", mongo);
  }

  private static JsonNode assertAnswer(boolean canPause, String plane, Cli cli) {
    JsonNode doctor = cli.run("doctor -o json").json();
    JsonNode pause = cli.run("pause -o json --plane", plane).json();
    assertThat(!pause.has("error")).as("%s", pause).isEqualTo(canPause);
    JsonNode answer = doctor.at("/pause/" + plane);
    assertThat(answer.get("canPause").asBoolean()).as("%s", doctor).isEqualTo(canPause);
    if (!canPause) {
      assertThat(doctor.get("ready").asBoolean()).isFalse();
    }
    return answer;
  }
}
