package dev.ratectl.shell.commands.operations.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class PauseReadinessTest {
  @TempDir Path home;

  @Test
  void aMissingOrPennilessGuardianAndAPauseAreOnlyWarnings() {
    Cli cli = TestOperator.in(home).cli();
    cli.run("chain guardian clear -y").exits(0);
    assertThat(cli.run("doctor").exits(0).out())
        .containsPattern("warn +Guardian +There is none")
        .containsPattern("warn +Second node +There is only one")
        .containsPattern("Chain +Yes, with `pause --plane chain`")
        .containsPattern("Web2 +This plane is not configured");

    Keypair guardian = Keypair.generate();
    cli.run("chain guardian set -y", guardian.address()).exits(0);
    cli.run("pause").exits(0);
    assertThat(cli.run("doctor").exits(0).out())
        .containsPattern("warn +Guardian .* holds 0 SOL")
        .containsPattern("warn +Chain state")
        .containsPattern("Chain +Yes, and it is already paused");

    cli.run("wallet airdrop 1", guardian.address()).exits(0);
    assertThat(cli.run("doctor -k", guardian.address()).exits(1).out())
        .containsPattern("ok +Guardian .* holds 1 SOL")
        .containsPattern("Chain +No. Fix the failed checks: key. It is already paused");
  }

  @Test
  void aFeePayerThatIsOnlyAnAddressCannotPayForAPause() {
    TestOperator operator = TestOperator.in(home);

    assertThat(
            operator
                .cli()
                .run("doctor --fee-payer", operator.limiter().admin().address())
                .exits(1)
                .out())
        .containsPattern("fail +Chain pause .*An address cannot sign")
        .containsPattern("Chain +No. Fix the failed checks: chain pause");
  }

  @Test
  void twoUrlsOfOneNodeAreNotTwoNodes() {
    TestOperator operator = TestOperator.in(home);
    String url = operator.limiter().chain().url();
    try (FaultyProxy same = new FaultyProxy(url, Call::forward);
        FaultyProxy other =
            new FaultyProxy(
                url,
                call ->
                    call.is("getIdentity")
                        ? Reply.result(Map.of("identity", Keypair.generate().toString()))
                        : call.forward())) {
      for (String urls :
          new String[] {url + "," + same.url(), other.url() + "," + other.url() + "/b"}) {
        assertThat(operator.cli().run("doctor -u", urls).exits(0).out())
            .containsPattern("warn +Second node +The 2 working URLs lead to the same node");
      }
      assertThat(operator.through(same, other).run("doctor").exits(0).out())
          .containsPattern("ok +Second node +2 different nodes");
    }
  }

  @Test
  void web2CanBePausedWithRedisAloneAndNotWithout() {
    Cli cli = Cli.in(home).with("RATECTL_NAMESPACE", UUID.randomUUID());
    Cli redis = cli.with("RATECTL_REDIS", SharedSandbox.get("redisUri"));
    redis.run("pause --plane web2").exits(0);

    JsonNode pause = redis.run("doctor -o json").json().get("pause");
    assertThat(pause.get("chain").isNull()).isTrue();
    assertThat(pause.at("/web2/canPause").asBoolean()).isTrue();
    assertThat(pause.at("/web2/paused").asBoolean()).isTrue();
    assertThat(pause.at("/web2/message").asString()).contains("Without MongoDB");
    assertThat(cli.run("doctor --timeout 300ms --redis redis://127.0.0.1:1").exits(1).out())
        .containsPattern("Web2 +No. A pause needs Redis");
  }
}
