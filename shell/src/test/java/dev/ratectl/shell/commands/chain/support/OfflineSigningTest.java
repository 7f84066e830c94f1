package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.offline.SignedTransactionFile;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class OfflineSigningTest {
  private TestOperator operator;
  private Cli cli;
  private Cli keyless;
  private Path file;

  @BeforeEach
  void signIn(@TempDir Path home) {
    use(TestOperator.in(home));
  }

  private void use(TestOperator chosen) {
    operator = chosen;
    cli = operator.cli();
    operator.addProfile("keyless");
    keyless = cli.with("RATECTL_PROFILE", "keyless");
    file = operator.home().resolve("pause.json");
  }

  @Test
  void aPauseOnANonceOutlivesABlockhashNeedsNoKeyAndWorksOnce(@TempDir Path home) {
    use(TestOperator.in(home, TestLimiter.deploy(FastChain.chain())));
    cli.run("pause --reason safe --nonce", operator.newNonce(), "--out", file).exits(0);
    Path plain = home.resolve("plain.json");
    cli.run("pause --blockhash", latestBlockhash(), "--out", plain).exits(0);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> keyless.run("chain submit --dry-run", plain).err().contains("expired"));

    assertThat(keyless.run("chain submit --dry-run", file).exits(0).err())
        .contains("pause the limiter", "safe");
    assertThat(operator.isPaused()).isFalse();
    assertThat(keyless.json("chain submit", file).get("inForce").asBoolean()).isTrue();
    assertThat(operator.isPaused()).isTrue();

    cli.run("resume").exits(0);
    assertThat(keyless.run("chain submit", file).exits(1).err()).contains("can no longer be used");
    assertThat(operator.isPaused()).isFalse();
  }

  @Test
  void signingWithAGivenBlockhashContactsNoNodeAndWorksOnlyOnce() {
    try (var node = operator.limiter().proxy(Call::forward)) {
      String printed =
          operator
              .through(node)
              .run("pause -o json --sign-only --blockhash", latestBlockhash())
              .exits(0)
              .out();
      assertThat(node.calls()).isEmpty();

      keyless.reading(printed).run("chain submit -").exits(0);
      cli.run("resume").exits(0);

      assertThat(keyless.reading(printed).run("chain submit -").exits(1).err())
          .contains("can no longer be used");
      assertThat(operator.isPaused()).isFalse();
    }
  }

  @Test
  void aDryRunNoticesThatTheSignerHasLostItsRole() {
    Keypair guardian = operator.limiter().chain().funded();
    cli.run("chain guardian set", guardian).exits(0);
    String nonce = operator.as(guardian).json("chain nonce create").get("address").asString();
    assertThat(cli.run("pause --sign-only --nonce", nonce).exits(1).err())
        .contains("--nonce-authority");
    operator.as(guardian).run("pause --nonce", nonce, "--out", file).exits(0);
    keyless.run("chain submit --dry-run", file).exits(0);

    cli.run("chain guardian clear").exits(0);

    assertThat(keyless.run("chain submit --dry-run", file).exits(1).err())
        .contains("is not the admin");
  }

  @Test
  void anyOtherUseOfItsNonceRevokesAFile() {
    String nonce = operator.newNonce();
    cli.run("pause --nonce", nonce, "--out", file).exits(0);

    assertThat(cli.json("resume --nonce", nonce).get("changed").asBoolean()).isFalse();

    assertThat(keyless.run("chain submit", file).exits(1).err()).contains("has advanced");
  }

  @Test
  void whoeverSubmitsAddsTheFeePayersSignature() {
    Keypair payer = operator.limiter().chain().funded();
    JsonNode signed =
        cli.json(
            "chain set --burst 4 --nonce",
            operator.newNonce(),
            "--fee-payer",
            payer,
            "--out",
            file);
    assertThat(signed.at("/absent/0").asString()).isEqualTo(payer.toString());

    assertThat(keyless.run("chain submit", file).exits(64).err())
        .contains("lacks the signature of " + payer);
    keyless.run("chain submit", file, "--keypair", operator.keyFile(payer)).exits(0);

    assertThat(operator.limiter().config().limits().burstLimit()).isEqualTo(4);
  }

  @Test
  void aFileIsJudgedByItsBytesNotByItsLabel() throws IOException {
    Keypair admin = operator.limiter().admin();
    cli.run("chain set --burst 4 --blockhash", latestBlockhash(), "--out", file).exits(0);
    String valid = Files.readString(file);
    Transaction signed = SignedTransactionFile.read(valid, "file").transaction();
    byte[] altered = signed.bytes();
    altered[altered.length - 9]++;
    var instructions = new ArrayList<>(signed.message().instructions());
    instructions.add(
        NativeInstructions.transfer(admin.address(), Keypair.generate().address(), 1_000_000));
    Message theft = Message.compile(admin.address(), signed.message().blockhash(), instructions);

    assertThat(
            keyless
                .reading(valid.replace("set burst 4", "pause"))
                .run("chain submit - --dry-run")
                .exits(0)
                .err())
        .contains("set burst 4");
    Map.of(
            Base64.getEncoder().encodeToString(altered),
            "changed or damaged",
            Transaction.unsigned(theft).signedBy(List.of(admin)).base64(),
            "not an admin action",
            valid.replace("\"version\":1", "\"version\":2"),
            "version 2",
            valid.substring(0, 100),
            "not JSON",
            "",
            "not a signed admin change")
        .forEach(
            (text, cause) ->
                assertThat(keyless.reading(text).run("chain submit -").exits(64).err())
                    .contains(cause));
    assertThat(keyless.run("chain submit", file, "--program-id", admin).exits(1).err())
        .contains("signed for the program");
  }

  @Test
  void outReplacesAnEarlierSignedFileAndNothingElse() throws IOException {
    Path key = operator.keyFile(operator.limiter().admin());
    String line = "pause --blockhash " + latestBlockhash() + " --out";

    cli.run(line, file).exits(0);
    cli.run(line, file).exits(0);
    cli.run(line, key).exits(64);

    assertThat(KeyFiles.read(key).address()).isEqualTo(operator.limiter().admin().address());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  private String latestBlockhash() {
    Rpc rpc = operator.limiter().chain().rpc();
    return rpc.nodes()
        .call(
            "getLatestBlockhash",
            List.of(rpc.settings(Map.of())),
            json -> json.get("value").get("blockhash").text());
  }
}
