package dev.ratectl.chain.history;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Signature;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of history with no gap, newest first.
 *
 * @param next the transaction to go on from; null when the node knows nothing older
 * @param seesInnerCalls false if the node keeps no inner instructions, and so hides a multisig
 * @param failure what cut the page short, if anything did
 */
public record Page(
    List<Entry> entries,
    @Nullable Signature next,
    boolean seesInnerCalls,
    @Nullable ChainException failure) {
  public Page {
    entries = List.copyOf(entries);
  }
}
