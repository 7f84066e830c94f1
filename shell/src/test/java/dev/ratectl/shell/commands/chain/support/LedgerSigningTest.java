package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.SimulatedLedger.Choice;
import dev.ratectl.shell.commands.chain.support.SimulatedLedger.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p2p.solanaj.utils.Base58;

/** Signs real transactions on a {@link SimulatedLedger}. */
class LedgerSigningTest {
  private static final String URI = "usb://ledger?key=0/0";

  @TempDir Path home;
  private TestOperator operator;
  private SimulatedLedger ledger;
  private Cli cli;

  @BeforeEach
  void plugIn() {
    operator = TestOperator.in(home);
    ledger = SimulatedLedger.holding(operator.limiter().admin());
    cli = operator.cli().with("RATECTL_KEYPAIR", URI);
  }

  @AfterEach
  void unplug() {
    ledger.close();
  }

  @Test
  void theOperatorSeesWhatItDoesAndItsHashBeforeTheDeviceAsks() throws NoSuchAlgorithmException {
    Cli.Running pause =
        startUntilAsked(
            "pause -o json --with-compute-unit-price 123456 --reason drill --fee-payer " + URI);
    String beforeApproval = pause.err().toString();
    ledger.person = number -> Choice.APPROVE;

    long fee = pause.end().join().exits(0).json().get("feeLamports").asLong();

    String hash = Base58.encode(MessageDigest.getInstance("SHA-256").digest(ledger.shown.get(0)));
    assertThat(beforeApproval)
        .contains("pause the limiter", operator.limiter().program().toString(), "drill", hash)
        .contains("at most " + Lamports.asSol(fee));
    assertThat(ledger.shown).hasSize(1);
    assertThat(operator.isPaused()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "READY, REJECT, rejected on the Ledger",
    "READY, UNPLUG, was disconnected",
    "BLIND_SIGNING_OFF, APPROVE, blind signing is turned off"
  })
  void withoutAnApprovalNothingIsSent(State state, Choice choice, String explanation) {
    ledger.state = state;
    ledger.person = number -> choice;

    assertThat(cli.run("pause").exits(1).err()).contains(explanation, "was not sent");
    assertThat(operator.isPaused()).isFalse();
  }

  @Test
  void controlCEndsTheWait() {
    Cli.Running pause = startUntilAsked("pause");

    assertThat(pause.interrupt().err()).contains("reject it", "was not sent");
    assertThat(operator.isPaused()).isFalse();
  }

  @Test
  void aBlockhashThatExpiredDuringTheWaitIsNotSentAndThePersonIsToldWhyTheyAreAskedAgain() {
    try (FaultyProxy node =
        operator
            .limiter()
            .proxy(
                call -> {
                  if (!call.is("getEpochInfo") || ledger.shown.size() > 1) {
                    return call.forward();
                  }
                  Json info = call.forward().result();
                  return Reply.result(
                      Map.of(
                          "absoluteSlot",
                          info.get("absoluteSlot"),
                          "blockHeight",
                          info.get("blockHeight").number() + 1_000));
                })) {
      Cli.Run run = operator.through(node).run("chain set --max-requests 77 -k", URI);

      assertThat(run.exits(0).err())
          .containsSubsequence("Message hash", "blockhash expired", "Message hash");
      assertThat(ledger.shown).hasSize(2);
      assertThat(node.sent()).hasSize(1);
    }
  }

  @Test
  void aBatchAsksOneAtATimeAndStopsAtARefusal() throws IOException {
    Path wallets =
        Files.write(
            home.resolve("wallets.txt"),
            Stream.generate(() -> Keypair.generate().toString()).limit(30).toList());
    ledger.person = number -> number == 1 ? Choice.APPROVE : Choice.REJECT;

    assertThat(cli.run("client block --file", wallets).exits(1).err())
        .contains("each needs your approval", "  block " + Files.readAllLines(wallets).get(0))
        .containsPattern("1 of \\d transactions are confirmed");
    assertThat(ledger.shown).hasSize(2);
  }

  @Test
  void theCheckOfAReadIsShownAsChangingNothing() {
    assertThat(cli.run("resume").exits(0).err())
        .contains("a routine check", "change nothing, and only pay its fee");
  }

  @Test
  void aChangeCanBeSignedAheadOfTime() {
    Cli.Run creation = cli.run("chain nonce create -o json").exits(0);
    String nonce = creation.json().get("address").asString();
    Path file = home.resolve("pause.json");

    String signing = cli.run("pause --nonce", nonce, "--out", file).exits(0).err();
    operator.cli().run("chain submit", file).exits(0);

    assertThat(creation.err()).contains("make " + nonce + " a nonce");
    assertThat(signing).contains("value of the nonce " + nonce, "pause the limiter");
    assertThat(operator.isPaused()).isTrue();
  }

  @Test
  void aClientCanRegisterAndSpendARequest() {
    Keypair client = ledger.keyAt("44'/501'/5'");
    Cli sponsored =
        cli.with("RATECTL_KEYPAIR", "usb://ledger?key=5").with("RATECTL_FEE_PAYER", URI);
    cli.run("wallet airdrop 1", client).exits(0);

    assertThat(sponsored.run("client register").exits(0).err()).contains("register " + client);
    assertThat(sponsored.run("client consume").exits(0).err())
        .contains("spend a request of " + client);
  }

  @Test
  void commandsThatSendNothingNeverAskForAnApproval() {
    cli.run("status").exits(0);
    assertThat(ledger.packets).isEmpty();

    cli.run("doctor").exits(0);
    cli.run("pause --dry-run").exits(0);
    cli.run("program deploy --name owner-limiter --dry-run").exits(0);

    assertThat(ledger.shown).isEmpty();
    assertThat(home.resolve("ratectl/upload-keys")).doesNotExist();
  }

  private Cli.Running startUntilAsked(String command) {
    var asked = new CompletableFuture<Boolean>();
    ledger.person =
        number -> {
          asked.complete(true);
          return Choice.WAIT;
        };
    Cli.Running running = cli.start(command);
    CompletableFuture.anyOf(asked, running.end()).join();
    return running;
  }
}
