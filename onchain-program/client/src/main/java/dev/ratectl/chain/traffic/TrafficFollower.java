package dev.ratectl.chain.traffic;

import static java.util.Objects.requireNonNull;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.history.ListedTransaction;
import dev.ratectl.chain.history.ParallelFetch;
import dev.ratectl.chain.history.TransactionReader;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows a deployment's requests as they happen, and returns each at most once, whichever node
 * answers. Its memory is bounded. It is for one thread at a time.
 *
 * <p>A failed transaction is never fetched. A successful one must be, even if it turns out only to
 * name the program, so anyone can create a backlog. The follower then works from both ends: the
 * newest transactions show a flood that has just begun, and the oldest extend an unbroken stretch,
 * in which a flood that is mixed with junk shows in full.
 */
public final class TrafficFollower {
  /**
   * This many transactions are read for each round trip to the node, such as 320 a second at 100
   * ms. Solana's public nodes allow 40 connections from one address.
   */
  static final int CONCURRENT_FETCHES = 32;

  /** A backlog that is larger than this is given up. */
  private static final int MAX_REMEMBERED = 200_000;

  /** A node indexes a block a moment after confirming it, so the newest slots are listed again. */
  private static final int OVERLAP_SLOTS = 8;

  /** Most polls find only a few new transactions. */
  private static final int FIRST_PAGE = 100;

  private static final int ADMIN_CHANGES = 20;

  /** How long to wait for the fetches that are under way when the time is up. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  /**
   * A part of the list that is still to be read.
   *
   * @param before where it begins, or null for the newest transaction
   * @param knownSlot an earlier poll listed a transaction in this slot, so the list cannot end
   *     before it; {@link Long#MAX_VALUE} if there was none
   * @param since the {@link System#nanoTime} at which it became due
   */
  private record Range(
      @Nullable ListedTransaction before, long oldestSlot, long knownSlot, long since) {}

  private record Unread(ListedTransaction transaction, long since) {}

  private final TransactionSource source;
  private final long startSlot;
  private final Duration maxBacklogAge;

  /** The slots of the successful transactions that a range could list again. */
  private final Map<Signature, Long> seen = new HashMap<>();

  private final List<Range> unlisted = new ArrayList<>();
  private final List<Unread> unread = new ArrayList<>();
  private long newestSlot;
  private long lastListedSlot = Long.MAX_VALUE;
  private boolean skipped;
  private boolean seesInnerCalls = true;
  private @Nullable ChainException failure;

  private TrafficFollower(TransactionSource source, long startSlot, Duration maxBacklogAge) {
    this.maxBacklogAge = maxBacklogAge;
    this.source = source;
    this.startSlot = startSlot;
  }

  /**
   * Starts at the present. It fails if no node lists transactions.
   *
   * @param maxBacklogAge a backlog that is older is given up
   */
  public static TrafficFollower start(Rpc rpc, Deployment deployment, Duration maxBacklogAge) {
    rpc.catchUp();
    var settings = Map.of("commitment", rpc.commitment().settled());
    long slot = rpc.nodes().call("getSlot", List.of(settings), Json::number);
    var source = new TransactionSource(rpc, deployment, CONCURRENT_FETCHES);
    var follower = new TrafficFollower(source, slot, maxBacklogAge);
    follower.listNewest(System.nanoTime());
    follower.unread.clear();
    follower.unlisted.clear();
    return follower;
  }

  /**
   * Reads what is new. If it throws, nothing is lost, and the next poll catches up.
   *
   * @param budget for how long to list transactions, and then for how long to fetch them
   */
  public TrafficUpdate poll(Duration budget) {
    failure = null;
    dropExcessBacklog();
    long start = System.nanoTime();
    listNewest(start + budget.toNanos() / 2);
    listOlder(start + budget.toNanos());
    boolean listingOutOfTime = !unlisted.isEmpty() && failure == null;
    long oldestSlot = unlisted.stream().mapToLong(Range::oldestSlot).reduce(overlap(), Math::min);
    seen.values().removeIf(slot -> slot < oldestSlot);

    ParallelFetch<LimiterCalls> fetched =
        source.fetch(adminChangesFirst(fromBothEnds()), budget, GRACE);
    unread.removeIf(next -> fetched.results().containsKey(next.transaction().signature()));
    boolean fetchingOutOfTime = !unread.isEmpty() && !fetched.results().isEmpty();
    var backlog =
        new TrafficUpdate.Backlog(
            unread.size(),
            backlogAge(),
            listingOutOfTime || fetchingOutOfTime,
            skipped,
            failure == null ? fetched.failure() : failure);
    skipped = false;
    return summarise(List.copyOf(fetched.results().values()), backlog);
  }

  private TrafficUpdate summarise(List<LimiterCalls> read, TrafficUpdate.Backlog backlog) {
    if (!read.isEmpty()) {
      seesInnerCalls = read.stream().allMatch(LimiterCalls::hasInnerCalls);
    }
    return new TrafficUpdate(
        read.stream().flatMap(calls -> calls.requests().stream()).toList(),
        read.stream().filter(LimiterCalls::pauses).mapToLong(LimiterCalls::slot).max().orElse(0),
        read.stream().filter(LimiterCalls::resumes).mapToLong(LimiterCalls::slot).max().orElse(0),
        seesInnerCalls,
        backlog);
  }

  /**
   * The position is a slot and not a signature, because a node that lags would not know the
   * signature.
   */
  private long overlap() {
    return Math.max(startSlot, newestSlot - OVERLAP_SLOTS);
  }

  private void listNewest(long deadline) {
    Range range = new Range(null, overlap(), lastListedSlot, System.nanoTime());
    List<ListedTransaction> page = source.list(null, FIRST_PAGE);
    lastListedSlot = page.isEmpty() ? Long.MAX_VALUE : page.get(0).slot();
    Range rest = addPage(range, page);
    if (rest != null) {
      listUntil(deadline, rest);
    }
  }

  private void listOlder(long deadline) {
    unlisted.sort(Comparator.comparingLong(Range::oldestSlot));
    for (Range range : List.copyOf(unlisted)) {
      if (deadline - System.nanoTime() > 0) {
        unlisted.remove(range);
        listUntil(deadline, range);
      }
    }
  }

  /** Lists at least one page, and keeps what is left of the range for later. */
  private void listUntil(long deadline, Range range) {
    Range rest = range;
    try {
      do {
        rest =
            addPage(
                rest,
                source.list(
                    requireNonNull(rest.before()).signature(), TransactionReader.FULL_PAGE));
      } while (rest != null && deadline - System.nanoTime() > 0);
    } catch (ChainException e) {
      failure = e;
    }
    if (rest != null) {
      unlisted.add(rest);
    }
  }

  /** Returns the rest of the range, or null if this page has finished it. */
  private @Nullable Range addPage(Range range, List<ListedTransaction> page) {
    if (page.isEmpty()) {
      ListedTransaction before = range.before();
      if (before != null && before.slot() > range.knownSlot()) {
        // A node also answers like this if it has not indexed `before` yet.
        throw ChainException.failed(
            "rpc_refused",
            "The RPC node's list of transactions ends too early. Try another node with --url.");
      }
      return null;
    }
    for (int i = page.size() - 1; i >= 0; i--) {
      ListedTransaction listed = page.get(i);
      newestSlot = Math.max(newestSlot, listed.slot());
      if (listed.slot() >= range.oldestSlot()
          && listed.succeeded()
          && seen.putIfAbsent(listed.signature(), listed.slot()) == null) {
        unread.add(new Unread(listed, range.since()));
      }
    }
    ListedTransaction last = page.get(page.size() - 1);
    return last.slot() < range.oldestSlot()
        ? null
        : new Range(last, range.oldestSlot(), range.knownSlot(), range.since());
  }

  private List<ListedTransaction> fromBothEnds() {
    unread.sort(Comparator.comparingLong(next -> next.transaction().slot()));
    Deque<Unread> rest = new ArrayDeque<>(unread);
    var order = new ArrayList<ListedTransaction>();
    while (!rest.isEmpty()) {
      order.add((order.size() % 2 == 0 ? rest.removeLast() : rest.removeFirst()).transaction());
    }
    return order;
  }

  /** A pause in the middle of a backlog must be known before the flood that led to it is. */
  private List<ListedTransaction> adminChangesFirst(List<ListedTransaction> order) {
    if (order.size() <= CONCURRENT_FETCHES) {
      return order;
    }
    try {
      Set<ListedTransaction> first = new HashSet<>(source.listAdminChanges(ADMIN_CHANGES));
      return order.stream().sorted(Comparator.comparing(next -> !first.contains(next))).toList();
    } catch (ChainException e) {
      failure = e;
      return order;
    }
  }

  /** Dropping only the oldest work would leave scattered transactions, and no unbroken stretch. */
  private void dropExcessBacklog() {
    if (backlogAge().compareTo(maxBacklogAge) > 0
        || Math.max(seen.size(), unread.size()) > MAX_REMEMBERED) {
      skipped |= !unread.isEmpty() || !unlisted.isEmpty();
      unread.clear();
      unlisted.clear();
    }
  }

  private Duration backlogAge() {
    long now = System.nanoTime();
    long transactions = unread.stream().mapToLong(next -> now - next.since()).max().orElse(0);
    long ranges = unlisted.stream().mapToLong(range -> now - range.since()).max().orElse(0);
    return Duration.ofNanos(Math.max(transactions, ranges));
  }
}
