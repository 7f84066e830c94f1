package dev.ratectl.chain.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.send.Execution;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.utils.Base58;

/**
 * A successful transaction as a node recorded it. It is read from the {@code json} encoding, which
 * has the same shape for legacy, version 0 and version 1 transactions.
 *
 * @param calls all instructions, including inner ones, in execution order
 */
record RecordedTransaction(
    Signature signature,
    long slot,
    @Nullable Instant time,
    List<Call> calls,
    List<String> logs,
    boolean hasInnerCalls) {
  /**
   * An instruction. For an inner one, {@code via} and {@code group} are the program and the index
   * of its top-level instruction.
   */
  record Call(Instruction instruction, @Nullable Address via, int group) {}

  private static final int TOP_LEVEL = -1;

  /** Parses a result of getTransaction. Throws IllegalArgumentException if it is malformed. */
  static RecordedTransaction read(Signature signature, Json result) {
    Json message = result.get("transaction").get("message");
    Json meta = result.get("meta");
    var keys = new ArrayList<>(message.get("accountKeys").items());
    keys.addAll(itemsOrEmpty(meta.get("loadedAddresses").get("writable")));
    keys.addAll(itemsOrEmpty(meta.get("loadedAddresses").get("readonly")));

    var calls = new ArrayList<Call>();
    List<Json> outer = message.get("instructions").items();
    for (int index = 0; index < outer.size(); index++) {
      Instruction caller = instruction(outer.get(index), keys);
      calls.add(new Call(caller, null, TOP_LEVEL));
      for (Json group : itemsOrEmpty(meta.get("innerInstructions"))) {
        if (group.get("index").number() == index) {
          for (Json inner : group.get("instructions").items()) {
            calls.add(new Call(instruction(inner, keys), caller.program(), index));
          }
        }
      }
    }
    Json time = result.get("blockTime");
    return new RecordedTransaction(
        signature,
        result.get("slot").number(),
        time.isNull() ? null : Instant.ofEpochSecond(time.number()),
        calls,
        meta.get("logMessages").texts(),
        !meta.get("innerInstructions").isNull());
  }

  /** Returns the admin actions on one deployment, in reverse execution order. */
  List<AdminHistoryEntry> entries(Deployment deployment) {
    var instructions = new AdminInstructions(deployment);
    // Logs are truncated at the end, so the return values that remain belong to the first calls.
    Iterator<byte[]> returnValues =
        new Execution(0, 0, logs).returnsOf(deployment.program()).iterator();
    var entries = new ArrayList<AdminHistoryEntry>();
    for (Call call : calls) {
      AdminInstructions.SignedAction signed = instructions.decode(call.instruction()).orElse(null);
      if (signed != null) {
        Boolean changed = changed(signed.action(), returnValues);
        entries.add(0, entry(call, signed.action(), signed.authority(), changed));
      }
      ClassicInstructions.ClassicChange classic =
          ClassicInstructions.decode(call.instruction(), deployment.program()).orElse(null);
      if (classic != null) {
        // These return nothing, so only a toggle is known to have changed something.
        Boolean changed = classic.action() == null ? Boolean.TRUE : null;
        entries.add(0, entry(call, classic.action(), classic.signer(), changed));
      }
    }
    return entries;
  }

  private AdminHistoryEntry entry(
      Call call, @Nullable Action action, Address signer, @Nullable Boolean changed) {
    return new AdminHistoryEntry(
        signature, slot, time, action, signer, call.via(), changed, memoFor(call));
  }

  private static @Nullable Boolean changed(Action action, Iterator<byte[]> returnValues) {
    if (action instanceof Action.Initialize || action instanceof Action.Reset) {
      return true;
    }
    return returnValues.hasNext() ? Arrays.equals(returnValues.next(), new byte[] {1}) : null;
  }

  /**
   * Whoever executes a multisig's transaction can add a memo that its members never saw. So a memo
   * counts as the reason only if it ran under the same top-level instruction as the action.
   */
  private @Nullable String memoFor(Call action) {
    var memos = new ArrayList<String>();
    for (Call call : calls) {
      if (call.group() == action.group()
          && call.instruction().program().equals(NativeInstructions.MEMO)) {
        memos.add(new String(call.instruction().data(), UTF_8));
      }
    }
    return memos.isEmpty() ? null : String.join("; ", memos);
  }

  /** The signer and writable flags are not needed here, so every account is marked read-only. */
  private static Instruction instruction(Json json, List<Json> keys) {
    var accounts = new ArrayList<AccountMeta>();
    for (Json index : json.get("accounts").items()) {
      accounts.add(AccountMeta.readOnly(key(index, keys)));
    }
    return new Instruction(
        key(json.get("programIdIndex"), keys), accounts, Base58.decode(json.get("data").text()));
  }

  private static Address key(Json index, List<Json> keys) {
    if (index.number() < 0 || index.number() >= keys.size()) {
      throw new IllegalArgumentException("an instruction names an account that is not listed");
    }
    return keys.get((int) index.number()).address();
  }

  private static List<Json> itemsOrEmpty(Json list) {
    return list.isNull() ? List.of() : list.items();
  }
}
