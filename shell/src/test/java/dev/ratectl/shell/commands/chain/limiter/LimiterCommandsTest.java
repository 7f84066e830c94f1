package dev.ratectl.shell.commands.chain.limiter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class LimiterCommandsTest {
  private static final TestChain CHAIN = TestChain.shared();
  private static final Address PROGRAM = CHAIN.deploy(BundledProgram.OWNER_LIMITER, CHAIN.funded());

  @TempDir Path home;
  private final Keypair wallet = CHAIN.funded();
  private Cli owner;

  @BeforeEach
  void signAsTheOwner() {
    owner = as(wallet);
  }

  @Test
  void theThirdOfThreeChecksAgainstALimitOfTwoIsDenied() {
    owner.run("initialize-limiter --limit 2 --window-duration 60").exits(0);

    assertThat(owner.run("check-request").exits(0).out()).contains("final from now on");
    assertThat(owner.json("limiter check").get("remaining").asInt()).isZero();
    JsonNode denial = owner.run("check-request -o json").exits(3).json();

    assertThat(denial.get("allowed").asBoolean()).isFalse();
    assertThat(denial.get("reason").asString()).isEqualTo("RateLimitExceeded");
    assertThat(denial.get("retryAfterSeconds").asInt()).isBetween(1, 61);
    assertThat(owner.run("limiter show").exits(0).out()).contains("2 requests per 1m", "more in");
  }

  @Test
  void theSameTermsAgainSendNothing() {
    assertThat(owner.json("limiter init --limit 2 --window-duration 1h").get("changed").asBoolean())
        .isTrue();

    JsonNode again = owner.json("limiter init --limit 2 --window-duration 3600");

    assertThat(again.get("changed").asBoolean()).isFalse();
    assertThat(again.get("signature").isNull()).isTrue();
  }

  @Test
  void aStrangersTermsCanBeReplacedByTheOwnerAloneAndOnlyUntilTheyAreUsed() {
    Cli stranger = as(CHAIN.funded());
    String better = "limiter init --limit 9 --window-duration 60";
    stranger
        .run("limiter init --limit 1 --window-duration 365d --owner", wallet.address())
        .exits(0);

    assertThat(owner.run(better).exits(1).err()).contains("1 request per 365d", "--replace");
    stranger.run(better + " --replace --owner", wallet.address()).exits(64);
    owner.run(better + " --replace").exits(0);
    owner.run("limiter check").exits(0);

    assertThat(owner.run("limiter init --limit 99 --window-duration 60 --replace").exits(1).err())
        .contains("final");
    JsonNode shown = stranger.json("limiter show --owner", wallet.address());
    assertThat(shown.get("limit").asInt()).isEqualTo(9);
    assertThat(shown.get("remaining").asInt()).isEqualTo(8);
  }

  @Test
  void aDryRunCreatesNothingAndSpendsNothing() {
    owner.run("limiter init --limit 1 --window-duration 60 --dry-run").exits(0);
    assertThat(owner.run("limiter check").exits(1).err()).contains("has no limiter");

    owner.run("limiter init --limit 1 --window-duration 60").exits(0);
    assertThat(owner.json("limiter check --dry-run").get("allowed").asBoolean()).isTrue();
    assertThat(owner.json("limiter show").get("replaceable").asBoolean()).isTrue();
  }

  @Test
  void lamportsSentToTheAddressAreNoLimiter() {
    Address address = PROGRAM.derive("rate_limit".getBytes(UTF_8), wallet.address().bytes());
    CHAIN
        .sender()
        .send(
            Draft.of(
                wallet, NativeInstructions.transfer(wallet.address(), address, TestChain.SOL)));

    assertThat(owner.run("limiter show").exits(1).err()).contains("has no limiter");
    owner.run("limiter init --limit 1 --window-duration 60").exits(0);
  }

  @Test
  void aWrongProgramIdIsNamed() {
    assertThat(owner.run("limiter show --limiter-program-id", wallet.address()).exits(1).err())
        .contains("no program at " + wallet.address());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--limit 0 --window-duration 60",
        "--limit 2 --window-duration 0",
        "--limit 2 --window-duration 1500ms",
        "--limit 2",
        "--limit 2 --window-duration 60 --owner nobody"
      })
  void badTermsAreRefusedBeforeAnythingIsSent(String options) {
    owner.run("limiter init " + options).exits(64);

    assertThat(CHAIN.rpc().reads().balance(wallet.address())).isEqualTo(10 * TestChain.SOL);
  }

  private Cli as(Keypair key) {
    Path file = home.resolve(key.address() + ".json");
    KeyFiles.write(key, file);
    return Cli.in(home)
        .with("RATECTL_URL", CHAIN.url())
        .with("RATECTL_LIMITER_PROGRAM_ID", PROGRAM)
        .with("RATECTL_KEYPAIR", file);
  }
}
