package dev.ratectl.chain.history;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Reads a deployment's admin actions backwards in time. What it has read has no holes, and is kept
 * when a node fails. It is for one thread at a time.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class AdminLogScan {
  /** Blocking a few thousand wallets takes hundreds of transactions. */
  private static final int CONCURRENT_FETCHES = 8;

  /** What lies beyond a failed fetch is of no use, so a failing node is not asked for much more. */
  private static final int MAX_BATCH = 64;

  private final Rpc rpc;
  private final Deployment deployment;
  private final AdminHistory history;

  private final Deque<ListedTransaction> unread = new ArrayDeque<>();
  private final List<AdminHistoryEntry> entries = new ArrayList<>();
  private @Nullable Signature lastListed;
  private @Nullable Instant reachedBack;
  private boolean exhausted;
  private boolean seesInnerCalls = true;

  public AdminLogScan(Rpc rpc, Deployment deployment) {
    this.rpc = rpc;
    this.deployment = deployment;
    history = new AdminHistory(rpc, deployment);
  }

  /**
   * Reads on until the next transaction is older than a time, or the node lists no more.
   *
   * @param maxTransactions how many successful transactions to fetch. Those of strangers count too
   * @return false if that many were not enough
   */
  public boolean readBackTo(Instant since, int maxTransactions) {
    if (rpc.needsOperation()) {
      return rpc.inOneOperation(() -> readBackTo(since, maxTransactions));
    }
    int allowance = maxTransactions;
    while (hasUnread()) {
      List<ListedTransaction> batch = new ArrayList<>();
      for (ListedTransaction info : unread) {
        if (info.isBefore(since) || (info.succeeded() && allowance == 0)) {
          read(batch);
          return info.isBefore(since);
        }
        batch.add(info);
        allowance -= info.succeeded() ? 1 : 0;
        if (batch.size() == MAX_BATCH) {
          break;
        }
      }
      read(batch);
    }
    return true;
  }

  /** Returns the actions so far, newest first. */
  public List<AdminHistoryEntry> entries() {
    return List.copyOf(entries);
  }

  /** Returns the time of the oldest transaction so far, or empty if there is none with a time. */
  public Optional<Instant> reachedBack() {
    return Optional.ofNullable(reachedBack);
  }

  /** Whether every transaction that the node lists has been read. */
  public boolean isExhausted() {
    return exhausted;
  }

  /** False if the node keeps no inner instructions, so that a multisig's actions are missing. */
  public boolean seesInnerCalls() {
    return seesInnerCalls;
  }

  /** Asks for the time of the node's oldest block. It is empty if the node has dropped none. */
  public Optional<Instant> prunedBefore() {
    return rpc.nodes()
        .ask(
            node -> {
              long slot = node.call("getFirstAvailableBlock", List.of(), Json::number);
              return slot == 0
                  ? Optional.empty()
                  : Optional.of(
                      Instant.ofEpochSecond(
                          node.call("getBlockTime", List.of(slot), Json::number)));
            });
  }

  private boolean hasUnread() {
    if (unread.isEmpty() && !exhausted) {
      try {
        unread.addAll(history.listSignatures(lastListed));
      } catch (ChainException e) {
        throw AdminHistory.withHistoryHint(e, null);
      }
      exhausted = unread.isEmpty();
      lastListed = exhausted ? lastListed : unread.getLast().signature();
    }
    return !exhausted;
  }

  /** Reads these transactions, which are the first of the unread ones, up to one that fails. */
  private void read(List<ListedTransaction> batch) {
    ParallelFetch<RecordedTransaction> fetched =
        ParallelFetch.run(
            batch.stream().filter(ListedTransaction::succeeded).toList(),
            listed -> history.fetchTransaction(listed.signature()),
            CONCURRENT_FETCHES);
    for (ListedTransaction info : batch) {
      if (info.succeeded()) {
        RecordedTransaction recorded = fetched.results().get(info.signature());
        if (recorded == null) {
          throw Objects.requireNonNull(fetched.failure());
        }
        seesInnerCalls &= recorded.hasInnerCalls();
        entries.addAll(recorded.entries(deployment));
      }
      reachedBack = info.time() == null ? reachedBack : info.time();
      unread.removeFirst();
    }
  }
}
