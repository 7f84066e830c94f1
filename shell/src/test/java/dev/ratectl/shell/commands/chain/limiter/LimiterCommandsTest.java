package dev.ratectl.shell.commands.chain.limiter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.shell.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class LimiterCommandsTest {
  private static final TestChain CHAIN = TestChain.shared();
  private static final Address PROGRAM = CHAIN.deploy(BundledProgram.OWNER_LIMITER, CHAIN.funded());

  private static final String TERMS = " --limit 9 --window-duration 60";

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

  @ParameterizedTest
  @ValueSource(strings = {"--limit 1 --window-duration 60", "--limit 9 --window-duration 365d"})
  void aCheckRefusesOtherTermsThanItExpectsAndSendsNothing(String strangers) {
    as(CHAIN.funded()).run("limiter init " + strangers + " --owner", wallet.address()).exits(0);

    Cli.Run refusal = owner.run("limiter check -o json" + TERMS).exits(1);

    assertThat(refusal.out()).contains("unexpected_terms");
    assertThat(refusal.err()).contains("expected 9 requests per 1m", "--replace");
    owner.run("limiter check --dry-run" + TERMS).exits(1);
    assertThat(CHAIN.rpc().reads().balance(wallet.address())).isEqualTo(10 * TestChain.SOL);
    owner.run("limiter check").exits(0);
    assertThat(owner.run("limiter check" + TERMS).exits(1).err()).contains("final");
  }

  @Test
  void halfOfTheTermsIsRefused() {
    assertThat(owner.run("limiter check --limit 9").exits(64).err()).contains("--window-duration");
  }

  @Test
  void anEmptyWalletAcceptsTheExpectedTermsEvenIfItsLimiterHoldsExtraLamports() {
    Keypair empty = Keypair.generate();
    Address address = PROGRAM.derive("rate_limit".getBytes(UTF_8), empty.address().bytes());
    owner.run("limiter init" + TERMS + " --owner", empty.address()).exits(0);
    CHAIN
        .sender()
        .send(Draft.of(wallet, NativeInstructions.transfer(wallet.address(), address, 1)));
    Cli sponsored = as(empty).with("RATECTL_FEE_PAYER", owner.variables().get("RATECTL_KEYPAIR"));

    assertThat(sponsored.json("limiter check" + TERMS).get("remaining").asInt()).isEqualTo(8);
    assertThat(sponsored.json("limiter check" + TERMS).get("remaining").asInt()).isEqualTo(7);
    assertThat(CHAIN.rpc().reads().balance(empty.address())).isZero();
  }

  @Test
  void termsThatChangeBetweenTheReadAndTheSendAreNeverAccepted() {
    owner.run("limiter init" + TERMS).exits(0);

    checkWhile("sendTransaction", "limiter init --limit 1 --window-duration 365d --replace");

    JsonNode shown = owner.json("limiter show");
    assertThat(shown.get("limit").asInt()).isEqualTo(9);
    assertThat(shown.get("windowDuration").asInt()).isEqualTo(60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"getLatestBlockhash", "sendTransaction"})
  void twoFirstChecksAtOnceAreBothCounted(String step) {
    owner.run("limiter init" + TERMS).exits(0);

    assertThat(checkWhile(step, "limiter check" + TERMS).out()).doesNotContain("from now on");

    assertThat(owner.json("limiter show").get("requestCount").asInt()).isEqualTo(2);
  }

  /** Runs a check, and another command just before the check first calls this RPC method. */
  private Cli.Run checkWhile(String method, String other) {
    var started = new AtomicBoolean();
    try (var node =
        new FaultyProxy(
            CHAIN.url(),
            call -> {
              synchronized (started) {
                if (call.is(method) && !started.getAndSet(true)) {
                  owner.run(other).exits(0);
                }
              }
              return call.forward();
            })) {
      return owner.with("RATECTL_URL", node.url()).run("limiter check" + TERMS).exits(0);
    }
  }

  private Cli as(Keypair key) {
    Path file = home.resolve(key.address() + ".json");
    if (!Files.exists(file)) {
      KeyFiles.write(key, file);
    }
    return Cli.in(home)
        .with("RATECTL_URL", CHAIN.url())
        .with("RATECTL_LIMITER_PROGRAM_ID", PROGRAM)
        .with("RATECTL_KEYPAIR", file);
  }
}
