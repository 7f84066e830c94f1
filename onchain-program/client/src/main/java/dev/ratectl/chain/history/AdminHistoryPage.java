package dev.ratectl.chain.history;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Signature;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A contiguous part of the history, newest first.
 *
 * @param next the transaction to continue from; null if the node knows nothing older
 * @param seesInnerCalls false if the node keeps no inner instructions, so that actions made through
 *     a multisig are missing
 * @param failure the error that ended the page early, if any
 */
public record AdminHistoryPage(
    List<AdminHistoryEntry> entries,
    @Nullable Signature next,
    boolean seesInnerCalls,
    @Nullable ChainException failure) {
  public AdminHistoryPage {
    entries = List.copyOf(entries);
  }
}
