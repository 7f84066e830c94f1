package dev.ratectl.shell.commands.chain.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class SponsoredRegistrationTest {
  private final Keypair empty = Keypair.generate();
  private TestOperator operator;
  private Keypair sponsor;
  private Cli cli;

  @BeforeEach
  void payFeesForAnEmptyWallet(@TempDir Path home) {
    operator = TestOperator.in(home);
    sponsor = operator.limiter().chain().funded();
    cli = operator.as(empty).with("RATECTL_FEE_PAYER", operator.keyFile(sponsor));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 80, 200})
  void theSponsorPaysOnlyTheRentThatIsMissing(int percentFunded) {
    long rent = reads().rent(ClientBucket.SIZE);
    long funded = rent * percentFunded / 100;
    fundBucket(empty, funded);
    long balance = reads().balance(sponsor.address());

    JsonNode dryRun = cli.json("client register --sponsor --dry-run");
    JsonNode result = cli.json("client register --sponsor");

    long due = Math.max(0, rent - funded);
    assertThat(dryRun.get("rentLamports").asLong()).isEqualTo(due);
    assertThat(result.get("rentLamports").asLong()).isEqualTo(due);
    assertThat(balance - reads().balance(sponsor.address()))
        .isEqualTo(due + result.get("feeLamports").asLong());
    assertThat(reads().balance(empty.address())).isZero();
    cli.run("client consume").exits(0);
    assertThat(cli.json("client register --sponsor").get("rentLamports").asLong()).isZero();
  }

  @Test
  void aWalletThatPaysForItselfIsToldWhatItReallyPaid() {
    fundBucket(sponsor, reads().rent(0));
    long balance = reads().balance(sponsor.address());

    JsonNode result = operator.as(sponsor).json("client register");

    assertThat(result.get("rentLamports").asLong() + result.get("feeLamports").asLong())
        .isEqualTo(balance - reads().balance(sponsor.address()));
  }

  @Test
  void eachOptionNamesTheOtherWhenItIsMissing() {
    assertThat(cli.run("client register").exits(1).err()).contains("--sponsor");
    assertThat(operator.as(empty).run("client register --sponsor").exits(64).err())
        .contains("--fee-payer");
  }

  private void fundBucket(Keypair wallet, long lamports) {
    Address bucket = operator.limiter().direct().deployment().bucket(wallet.address());
    var transfer = NativeInstructions.transfer(sponsor.address(), bucket, lamports);
    operator.limiter().chain().sender().send(Draft.of(sponsor, transfer));
  }

  private Reads reads() {
    return operator.limiter().chain().rpc().reads();
  }
}
