package dev.ratectl.chain.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.testing.TestVault;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.p2p.solanaj.utils.Base58;

class AdminHistoryTest {
  private static final TestChain CHAIN = TestChain.shared();
  private static final Keypair ADMIN = CHAIN.funded();
  private static final Deployment DEPLOYMENT =
      new Deployment(CHAIN.deploy(BundledProgram.RATE_LIMITER, ADMIN));
  private static final Action INITIALIZE =
      new Action.Initialize(new Limits(5, 60, 10, Mode.FIXED_WINDOW));
  private static final Action PAUSE = new Action.SetPaused(true);
  private static final Action RESUME = new Action.SetPaused(false);

  @BeforeAll
  static void initialize() {
    send(draft(INITIALIZE));
  }

  @Test
  void listsActionsNewestFirstWithSignerReasonAndWhetherTheyChangedAnything() {
    send(draft(RESUME));
    Signature first = send(draft(PAUSE).withMemo("flood from 東京"));
    Signature second = send(draft(PAUSE, RESUME));

    List<AdminHistoryEntry> entries = history().read(2, null).entries();

    assertThat(entries)
        .extracting(
            AdminHistoryEntry::signature,
            AdminHistoryEntry::action,
            AdminHistoryEntry::changed,
            AdminHistoryEntry::reason)
        .containsExactly(
            tuple(second, RESUME, true, null),
            tuple(second, PAUSE, false, null),
            tuple(first, PAUSE, true, "flood from 東京"));
    assertThat(entries).extracting(AdminHistoryEntry::signer).containsOnly(ADMIN.address());
    assertThat(entries).extracting(AdminHistoryEntry::time).doesNotContainNull();
  }

  @Test
  void skipsFailedAndUnrelatedTransactions() {
    Signature real = send(draft(PAUSE));
    Keypair stranger = CHAIN.funded();
    Instruction tip =
        NativeInstructions.transfer(stranger.address(), DEPLOYMENT.adminLog(), TestChain.SOL);
    send(Draft.of(stranger, tip, new Instruction(NativeInstructions.MEMO, List.of(), new byte[0])));
    Message refused =
        Message.compile(
            stranger.address(), blockhash(), List.of(encode(RESUME, stranger.address())));
    landUnchecked(Transaction.unsigned(refused).signedBy(List.of(stranger)).bytes());

    assertThat(history().read(1, null).entries())
        .extracting(AdminHistoryEntry::signature)
        .containsExactly(real);
  }

  @Test
  void pagesJoinWithNoGapAndNoRepeat() {
    for (Action action : List.of(PAUSE, RESUME, PAUSE, RESUME)) {
      send(draft(action));
    }
    var joined = new ArrayList<AdminHistoryEntry>();
    Signature next = null;
    do {
      AdminHistoryPage page = new AdminHistory(CHAIN.rpc(), DEPLOYMENT, 2).read(3, next);
      joined.addAll(page.entries());
      next = page.next();
    } while (next != null);

    assertThat(joined).isEqualTo(history().read(1000, null).entries());
    assertThat(joined).last().extracting(AdminHistoryEntry::action).isEqualTo(INITIALIZE);
  }

  @Test
  void findsWhatAMultisigDidAndIgnoresTheMemoOfWhoeverExecutedIt() throws IOException {
    TestVault vault = TestVault.deploy(CHAIN, ADMIN);
    send(draft(new Action.SetGuardian(vault.address()), RESUME));

    send(vault.execute(encode(PAUSE, vault.address())).withMemo("never approved"));

    assertThat(history().read(1, null).entries())
        .extracting(
            AdminHistoryEntry::action,
            AdminHistoryEntry::signer,
            AdminHistoryEntry::via,
            AdminHistoryEntry::changed,
            AdminHistoryEntry::reason)
        .containsExactly(tuple(PAUSE, vault.address(), vault.program(), true, null));
  }

  @Test
  void readsAVersionZeroTransaction() {
    byte[] legacy =
        Message.compile(ADMIN.address(), blockhash(), List.of(encode(PAUSE, ADMIN.address())))
            .bytes();
    byte[] message = new ByteWriter().u8(0x80).bytes(legacy).u8(0).toBytes();
    Signature signature = ADMIN.sign(message);

    landUnchecked(new ByteWriter().u8(1).bytes(signature.bytes()).bytes(message).toBytes());

    assertThat(history().read(1, null).entries())
        .extracting(AdminHistoryEntry::signature, AdminHistoryEntry::action)
        .containsExactly(tuple(signature, PAUSE));
  }

  @Test
  void readsAVersionOneTransaction() {
    byte[] data = encode(PAUSE, ADMIN.address()).data();
    int computeAndDataLimits = 0b1100;
    // One signer and two read-only accounts; one instruction and four addresses.
    var out = new ByteWriter().u8(0x81).bytes(new byte[] {1, 0, 2}).u32(computeAndDataLimits);
    out.bytes(Base58.decode(blockhash().toString())).u8(1).u8(4);
    List.of(ADMIN.address(), DEPLOYMENT.config(), DEPLOYMENT.adminLog(), DEPLOYMENT.program())
        .forEach(out::address);
    out.u32(10_000).u32(1_000_000);
    // The program's index, the number of accounts and the data's length; then both of those.
    out.u8(3).u8(3).u8(data.length).u8(0).bytes(new byte[] {1, 0, 2}).bytes(data);
    Signature signature = ADMIN.sign(out.toBytes());

    landUnchecked(out.bytes(signature.bytes()).toBytes());

    assertThat(history().read(1, null).entries())
        .extracting(AdminHistoryEntry::signature, AdminHistoryEntry::action)
        .containsExactly(tuple(signature, PAUSE));
  }

  @Test
  void resolvesLookupTablesAndTakesTheMemoThatAMultisigApproved() {
    Address vault = Keypair.generate().address();
    Address multisig = Keypair.generate().address();
    String answer =
        """
        {"slot": 7, "blockTime": null,
         "transaction": {"message": {"accountKeys": ["%s", "%s"],
           "instructions": [{"programIdIndex": 1, "accounts": [], "data": ""}]}},
         "meta": {"logMessages": ["Log truncated"],
           "loadedAddresses": {"writable": ["%s"], "readonly": ["%s", "%s", "%s"]},
           "innerInstructions": [{"index": 0, "instructions": [
             {"programIdIndex": 5, "accounts": [], "data": "%s"},
             {"programIdIndex": 4, "accounts": [2, 3], "data": "%s"}]}]}}
        """
            .formatted(
                ADMIN.address(),
                multisig,
                DEPLOYMENT.config(),
                vault,
                DEPLOYMENT.program(),
                NativeInstructions.MEMO,
                Base58.encode("drill".getBytes(UTF_8)),
                Base58.encode(encode(PAUSE, vault).data()));

    assertThat(RecordedTransaction.read(Signature.ABSENT, Json.parse(answer)).entries(DEPLOYMENT))
        .containsExactly(
            new AdminHistoryEntry(
                Signature.ABSENT, 7, null, PAUSE, vault, multisig, null, "drill"));
  }

  private static AdminHistory history() {
    return new AdminHistory(CHAIN.rpc(), DEPLOYMENT);
  }

  private static Instruction encode(Action action, Address signer) {
    return new AdminInstructions(DEPLOYMENT).encode(List.of(action), Actor.of(signer)).get(0);
  }

  private static Draft draft(Action... actions) {
    var instructions = new AdminInstructions(DEPLOYMENT).encode(List.of(actions), Actor.of(ADMIN));
    return Draft.of(ADMIN).pack(instructions).get(0);
  }

  /** A real node indexes a transaction a moment after it confirms it. */
  private static Signature send(Draft draft) {
    return awaitListed(CHAIN.sender().send(draft).signature().toString());
  }

  private static void landUnchecked(byte[] transaction) {
    var params =
        List.of(
            Base64.getEncoder().encodeToString(transaction),
            Map.of(
                "encoding", "base64", "skipPreflight", true, "preflightCommitment", "confirmed"));
    awaitListed(CHAIN.rpc().nodes().call("sendTransaction", params, Json::text));
  }

  private static Signature awaitListed(String signature) {
    var params = List.of(DEPLOYMENT.adminLog(), Map.of("commitment", "confirmed"));
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                CHAIN
                    .rpc()
                    .nodes()
                    .call("getSignaturesForAddress", params, Json::toString)
                    .contains(signature));
    return Signature.parse(signature);
  }

  private static Blockhash blockhash() {
    var params = List.of(Map.of("commitment", "confirmed"));
    return Blockhash.parse(
        CHAIN
            .rpc()
            .nodes()
            .call("getLatestBlockhash", params, json -> json.get("value").get("blockhash").text()));
  }
}
