package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Signs real transactions with {@code exec:PATH}. */
class ProgramSigningSystemTest {
  @TempDir Path home;
  private TestOperator operator;
  private Keypair admin;

  @BeforeEach
  void connect() {
    operator = TestOperator.in(home);
    admin = operator.limiter().admin();
  }

  @Test
  void aKeyInTwoRolesIsReadOnceAndSignsOnce() {
    ScriptSigner signer = ScriptSigner.of(home, admin);
    String relative = "exec:" + Path.of("").toAbsolutePath().relativize(signer.path());

    operator.cli().run("pause -k", signer, "--fee-payer", relative).exits(0);

    assertThat(operator.isPaused()).isTrue();
    assertThat(signer.runs()).containsExactly("public-key", "sign");
  }

  @Test
  void commandsThatSendNothingNeverSign() {
    ScriptSigner signer = ScriptSigner.of(home, admin);
    Cli cli = operator.cli().with("RATECTL_KEYPAIR", signer);

    cli.run("status").exits(0);
    assertThat(signer.runs()).isEmpty();
    assertThat(cli.run("doctor").out()).contains(admin + " is the admin", "Signing is untested");
    for (String command :
        List.of(
            "pause",
            "resume",
            "pause --sign-only --blockhash " + admin,
            "client block " + Keypair.generate(),
            "client register",
            "chain nonce create",
            "program deploy",
            "program set-authority --final")) {
      cli.run(command + " --dry-run").exits(0);
    }
    assertThat(signer.runs()).containsOnly("public-key");
  }

  @Test
  void aChangeThatIsDeclinedIsNeverSigned() {
    ScriptSigner signer = ScriptSigner.of(home, admin);
    String propose =
        "chain admin propose " + Keypair.generate() + " --nonce " + operator.newNonce();

    for (String way : List.of("", " --sign-only")) {
      assertThat(operator.cli().answering("n").run(propose + way + " -k", signer).exits(1).err())
          .contains("Declined");
    }
    assertThat(signer.runs()).containsOnly("public-key");
  }

  @Test
  void theSignatureThatChecksAReadIsExplained() {
    ScriptSigner signer = ScriptSigner.of(home, admin);

    assertThat(operator.cli().run("resume -k", signer).exits(0).err())
        .contains("a signature for a transaction that changes nothing");
    assertThat(signer.runs()).containsExactly("public-key", "sign");
  }

  @Test
  void aMissingSignatureIsAddedOnlyWhenTheFileIsReallySubmitted() {
    ScriptSigner signer = ScriptSigner.of(home, admin);
    Keypair keeper = operator.limiter().chain().funded();
    String nonce = operator.as(keeper).json("chain nonce create").get("address").asString();
    Path file = home.resolve("pause.json");
    operator
        .cli()
        .run(
            "pause --nonce " + nonce + " -k " + admin + " --nonce-authority",
            ScriptSigner.of(home, keeper),
            "--out",
            file)
        .exits(0);

    operator.cli().run("chain submit --dry-run -k", signer, file).exits(0);
    assertThat(signer.runs()).containsExactly("public-key");
    operator.cli().run("chain submit -k", signer, file).exits(0);

    assertThat(operator.isPaused()).isTrue();
  }

  @Test
  void aProgramCanBeTheAuthorityAndTheKeyOfADeploymentAndGetsNoMessageOver1024Bytes() {
    Keypair program = Keypair.generate();
    ScriptSigner authority = ScriptSigner.of(home, operator.limiter().chain().funded());
    try (FaultyProxy node = operator.limiter().proxy(FaultyProxy.Call::forward)) {
      operator
          .through(node)
          .run(
              "program deploy --name owner-limiter -k",
              authority,
              "--program-keypair",
              ScriptSigner.of(home, program))
          .exits(0);

      assertThat(
              node.calls("sendTransaction").stream()
                  .mapToInt(call -> call.transaction().message().bytes().length)
                  .max()
                  .orElseThrow())
          .isBetween(1_000, 1_024);
    }
    operator
        .cli()
        .run("program verify --name owner-limiter --limiter-program-id", program)
        .exits(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "echo AccessDenied >&2; exit 254 | AccessDenied",
        "echo c2hvcnQ=; exit | it printed 5 bytes",
        "echo not-base64; exit | not base64",
        "exec </dev/null | not valid for its public key"
      })
  void aSignerThatFailsSendsNothing(String beforeSigning, String explanation) {
    try (FaultyProxy node = operator.limiter().proxy(FaultyProxy.Call::forward)) {
      Cli.Run run =
          operator.through(node).run("pause -k", ScriptSigner.of(home, admin, beforeSigning));

      assertThat(run.exits(1).err()).contains(explanation, "The transaction was not sent.");
      assertThat(node.sent()).isEmpty();
    }
  }
}
