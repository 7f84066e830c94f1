package dev.ratectl.chain.history;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One admin instruction that succeeded.
 *
 * @param time null where the node has none for the block
 * @param via the program that called the limiter, such as a multisig; null for a direct call
 * @param changed false if it was already so; null where the node's logs do not tell
 * @param reason the memo that was signed with it: a stranger's text, exactly as it is on chain
 */
public record Entry(
    Signature signature,
    long slot,
    @Nullable Instant time,
    Action action,
    Address signer,
    @Nullable Address via,
    @Nullable Boolean changed,
    @Nullable String reason) {}
