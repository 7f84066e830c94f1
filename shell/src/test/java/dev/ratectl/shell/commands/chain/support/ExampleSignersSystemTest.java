package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.servers.Ports;
import dev.ratectl.shell.Bash;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleSignersSystemTest {
  @TempDir Path home;
  private TestOperator operator;

  @BeforeEach
  void signIn() {
    operator = TestOperator.in(home);
  }

  @Test
  void aKeyInSoftHsmPausesAndBlocksFullBatches() throws IOException {
    Cli guardian = SoftHsmToken.in(home).signingFor(operator.cli());
    makeGuardian(guardian);
    List<String> wallets =
        Stream.generate(() -> Keypair.generate().address().toString()).limit(40).toList();

    Cli.Run wrongPin = guardian.with("PKCS11_PIN", "0000").run("pause").exits(1);
    assertThat(wrongPin.err()).contains("CKR_PIN_INCORRECT", "was not sent");
    assertThat(operator.isPaused()).isFalse();

    assertThat(guardian.run("pause").exits(0).err()).doesNotContain("EDDSA");
    guardian
        .run(
            "client block --reason batch --file", Files.write(home.resolve("wallets.txt"), wallets))
        .exits(0);

    assertThat(operator.isPaused()).isTrue();
    assertThat(wallets)
        .allMatch(wallet -> operator.limiter().bucket(Address.parse(wallet)).blocked());
  }

  @Test
  void aKeyInSoftHsmSignsTheConcurrentWritesOfAnUpload() throws IOException {
    Cli deployer = SoftHsmToken.in(home).signingFor(operator.cli());
    deployer.run("wallet airdrop 1").exits(0);

    deployer.run("program deploy --program-keypair", newKeyFile()).exits(0);
  }

  private Path newKeyFile() {
    Path file = home.resolve("program.json");
    KeyFiles.write(Keypair.generate(), file);
    return file;
  }

  @Test
  void aKeyInKmsPauses() throws IOException, InterruptedException {
    int port = Ports.free();
    // The endpoint and the credentials are explicit, so that the AWS CLI looks for no others.
    Cli aws =
        operator
            .cli()
            .with("PATH", System.getenv("PATH"))
            .with("AWS_ENDPOINT_URL", "http://127.0.0.1:" + port)
            .with("AWS_ACCESS_KEY_ID", "test")
            .with("AWS_SECRET_ACCESS_KEY", "test")
            .with("AWS_DEFAULT_REGION", "us-east-1")
            .with("AWS_EC2_METADATA_DISABLED", "true")
            .with("NO_PROXY", "127.0.0.1")
            .with(
                "RATECTL_KEYPAIR",
                "exec:" + Cli.checkout().resolve("onchain-program/examples/signers/aws-kms"));
    Process kms = startKmsEmulator(port);
    try {
      await().atMost(Duration.ofMinutes(2)).until(() -> Ports.accepts(port));
      Cli.Run created =
          new Bash(home, aws.variables())
              .run(
                  "aws kms create-key --key-spec ECC_NIST_EDWARDS25519 --key-usage SIGN_VERIFY --query KeyMetadata.KeyId --output text")
              .exits(0);
      Cli guardian = aws.with("KMS_KEY_ID", created.out().strip());
      makeGuardian(guardian);

      assertThat(aws.with("KMS_KEY_ID", "alias/missing").run("pause").exits(1).err())
          .contains("NotFoundException");
      assertThat(operator.isPaused()).isFalse();
      guardian.run("pause --reason drill").exits(0);
      assertThat(operator.isPaused()).isTrue();
    } finally {
      kms.destroyForcibly().waitFor();
    }
  }

  private void makeGuardian(Cli signing) {
    String address = signing.json("wallet address").get("address").asString();
    signing.run("wallet airdrop 1").exits(0);
    operator.cli().run("chain guardian set", address).exits(0);
  }

  private Process startKmsEmulator(int port) throws IOException {
    var emulator =
        new ProcessBuilder("ministack")
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("kms.log").toFile());
    // Without the last two, it opens other ports on every interface.
    emulator
        .environment()
        .putAll(
            Map.of(
                "BIND_HOST",
                "127.0.0.1",
                "GATEWAY_PORT",
                Integer.toString(port),
                "IOT_MTLS_ENABLED",
                "0",
                "SFTP_ENABLED",
                "0"));
    return emulator.start();
  }
}
