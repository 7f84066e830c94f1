package dev.ratectl.chain.history;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One admin instruction that succeeded.
 *
 * @param time null if the node has no time for the block
 * @param action null for {@code toggle_pause}, which may have paused or resumed
 * @param via the program that called the limiter, such as a multisig; null for a direct call
 * @param changed false if the limiter was already in that state; null if the node's logs do not say
 * @param reason the memo that was signed with the instruction. This is untrusted text, exactly as
 *     it is on chain
 */
public record AdminHistoryEntry(
    Signature signature,
    long slot,
    @Nullable Instant time,
    @Nullable Action action,
    Address signer,
    @Nullable Address via,
    @Nullable Boolean changed,
    @Nullable String reason) {
  /** Describes the instruction as an imperative, such as {@code pause the limiter}. */
  public String describeAction() {
    return action == null ? "toggle the pause" : action.describe();
  }
}
