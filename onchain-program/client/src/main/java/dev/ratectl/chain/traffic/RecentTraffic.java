package dev.ratectl.chain.traffic;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.history.ListedTransaction;
import dev.ratectl.chain.history.ParallelFetch;
import dev.ratectl.chain.history.TransactionReader;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Rpc;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the requests of a past period, newest first, with a bounded effort. */
public final class RecentTraffic {
  private static final String OUT_OF_TIME = "There was no time to read older transactions.";

  /** How long to wait for the fetches that are under way when the time is up. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private static final int CONCURRENT_FETCHES = 8;

  private final TransactionSource source;
  private final Instant since;
  private final Instant until;
  private final int maxTransactions;
  private final long deadline;
  private final List<AllowedRequest> requests = new ArrayList<>();
  private final Set<Signature> fetched = new HashSet<>();
  private Instant reachedBack;
  private boolean seesInnerCalls = true;

  private RecentTraffic(
      TransactionSource source, Instant since, Instant until, int maxTransactions, Duration time) {
    this.source = source;
    this.since = since.truncatedTo(ChronoUnit.SECONDS);
    this.until = until;
    this.maxTransactions = maxTransactions;
    deadline = System.nanoTime() + time.toNanos();
    reachedBack = Collections.min(List.of(until, Instant.now()));
  }

  /**
   * Reads the requests from {@code since} until now. The times are the cluster's.
   *
   * @param maxTransactions how many successful transactions to fetch, at one RPC call each. Failed
   *     ones are not fetched, and cost one call for each thousand
   * @param maxTime for how long to read. The client's timeout applies too
   * @throws ChainException if nothing could be read. A later failure only shortens the sample
   */
  public static TrafficSample since(
      Rpc rpc, Deployment deployment, Instant since, int maxTransactions, Duration maxTime) {
    return between(rpc, deployment, since, Instant.MAX, maxTransactions, maxTime);
  }

  /** Like {@link #since}, but skips the transactions after {@code until} without fetching them. */
  public static TrafficSample between(
      Rpc rpc,
      Deployment deployment,
      Instant since,
      Instant until,
      int maxTransactions,
      Duration maxTime) {
    var source = new TransactionSource(rpc, deployment, CONCURRENT_FETCHES);
    var reading = new RecentTraffic(source, since, until, maxTransactions, maxTime);
    String shortfall = reading.readPages();
    return new TrafficSample(
        reading.requests,
        shortfall == null ? since : reading.reachedBack,
        shortfall,
        reading.seesInnerCalls);
  }

  /** Returns why the period could not be read to its start, or null if it could. */
  private @Nullable String readPages() {
    Signature cursor = null;
    try {
      while (true) {
        List<ListedTransaction> page = source.list(cursor, TransactionReader.FULL_PAGE);
        List<ListedTransaction> recent =
            page.stream()
                .takeWhile(listed -> listed.time() == null || !listed.time().isBefore(since))
                .toList();
        String shortfall = readPage(recent);
        if (shortfall != null || page.isEmpty() || recent.size() < page.size()) {
          return shortfall;
        }
        if (timeLeft().isNegative()) {
          return OUT_OF_TIME;
        }
        cursor = page.get(page.size() - 1).signature();
      }
    } catch (ChainException e) {
      if ((cursor == null && fetched.isEmpty()) || Thread.currentThread().isInterrupted()) {
        throw e;
      }
      return e.getMessage();
    }
  }

  /** Returns why the page could not be read to its end, or null if it could. */
  private @Nullable String readPage(List<ListedTransaction> page) {
    int allowance = maxTransactions - fetched.size();
    ParallelFetch<LimiterCalls> result =
        fetchTwice(page.stream().filter(this::isWanted).limit(allowance).toList());
    for (ListedTransaction listed : page) {
      if (listed.time() != null && listed.time().isBefore(reachedBack)) {
        reachedBack = listed.time();
      }
      if (!isWanted(listed)) {
        continue;
      }
      LimiterCalls calls = result.results().get(listed.signature());
      if (calls == null) {
        if (fetched.size() == maxTransactions) {
          return "Only the newest " + maxTransactions + " transactions were read.";
        }
        if (result.failure() != null) {
          throw result.failure();
        }
        return OUT_OF_TIME;
      }
      fetched.add(listed.signature());
      seesInnerCalls &= calls.hasInnerCalls();
      if (!calls.time().isBefore(since) && !calls.time().isAfter(until)) {
        requests.addAll(calls.requests());
      }
    }
    return null;
  }

  private boolean isWanted(ListedTransaction listed) {
    return listed.succeeded()
        && (listed.time() == null || !listed.time().isAfter(until))
        && !fetched.contains(listed.signature());
  }

  /** Behind a load balancer, the newest transactions may take a moment to reach every node. */
  private ParallelFetch<LimiterCalls> fetchTwice(List<ListedTransaction> wanted) {
    ParallelFetch<LimiterCalls> first = source.fetch(wanted, budget(), GRACE);
    if (first.failure() == null || timeLeft().isNegative()) {
      return first;
    }
    var calls = new HashMap<>(first.results());
    List<ListedTransaction> missing =
        wanted.stream().filter(listed -> !calls.containsKey(listed.signature())).toList();
    ParallelFetch<LimiterCalls> second = source.fetch(missing, budget(), GRACE);
    calls.putAll(second.results());
    return new ParallelFetch<>(calls, second.failure());
  }

  private Duration budget() {
    return Collections.max(List.of(Duration.ZERO, timeLeft()));
  }

  private Duration timeLeft() {
    return Duration.ofNanos(deadline - System.nanoTime());
  }
}
