package dev.ratectl.shell.commands.operations.top;

import static dev.ratectl.shell.commands.operations.top.BusyCaller.formatCount;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.traffic.RecentTraffic;
import dev.ratectl.chain.traffic.TrafficSample;
import dev.ratectl.chain.traffic.TrafficSample.WalletCount;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The busiest wallets, from the program's recent transactions.
 *
 * @param callers the JSON has these in a field of their own
 * @param from how far back the transactions were read, by the cluster's clock
 * @param complete false if that is less far than was asked for
 * @param requests the allowed requests of all wallets since then
 */
record ChainRanking(
    @JsonIgnore List<BusyCaller> callers,
    Instant from,
    boolean complete,
    long requests,
    boolean paused,
    List<String> notes) {

  /** Each transaction takes one RPC call, and a provider may charge for it. */
  private static final int MAX_TRANSACTIONS = 10_000;

  static ChainRanking read(Invocation call, Duration since, int limit) {
    ChainConnection chain = ChainConnection.of(call);
    RateLimiter limiter = chain.limiter();
    // This fails on a wrong program id, which would otherwise look like a quiet program.
    boolean paused = limiter.config().paused();
    Instant start = Instant.ofEpochSecond(Math.max(0, limiter.now() - since.toSeconds()));
    // The other half of the time is for the last fetches, and for reading who is blocked.
    Duration readingTime = chain.rpc().timeLeft().dividedBy(2);
    TrafficSample sample =
        RecentTraffic.since(
            chain.rpc(), limiter.deployment(), start, MAX_TRANSACTIONS, readingTime);

    List<WalletCount> busiest = sample.busiest().stream().limit(limit).toList();
    Map<Address, ClientBucket> buckets =
        limiter.buckets(busiest.stream().map(WalletCount::wallet).toList());
    int total = sample.requests().size();
    List<BusyCaller> callers = new ArrayList<>();
    for (WalletCount count : busiest) {
      ClientBucket bucket = buckets.get(count.wallet());
      callers.add(
          new BusyCaller(
              count.wallet().toString(),
              BusyCaller.Kind.WALLET,
              count.requests(),
              null,
              bucket != null && bucket.blocked(),
              count.requests() / (double) total,
              ""));
    }
    return new ChainRanking(
        callers,
        sample.reachedBack(),
        sample.isComplete(),
        total,
        paused,
        notes(sample, start, limit));
  }

  String headline() {
    String count = requests == 0 ? "no allowed requests" : formatCount(requests, "allowed request");
    return "Chain: " + count + " since " + from;
  }

  void describe(TextOutput text) {
    text.paragraph(Style.STRONG.of(headline()));
    if (paused) {
      text.paragraph(
          Style.BAD.of("The plane is paused."),
          " New requests are denied, so this list cannot show whether an attack is over.");
    }
    if (!callers.isEmpty()) {
      text.table("WALLET", "REQUESTS", "SHARE", "STATE");
      for (BusyCaller row : callers) {
        text.row(row.printed(), row.requestsText(), row.shareText(), Style.BAD.of(row.state()));
      }
    }
    notes.forEach(text::paragraph);
  }

  private static List<String> notes(TrafficSample sample, Instant start, int limit) {
    List<String> notes = new ArrayList<>();
    if (sample.busiest().size() > limit) {
      notes.add(BusyCaller.describeCut(limit));
    }
    notes.add("Denied requests are not counted, because they usually leave no trace on chain.");
    if (!sample.isComplete()) {
      notes.add(
          "The list reaches back to %s, and not to %s. %s"
              .formatted(sample.reachedBack(), start, sample.shortfall()));
    }
    if (!sample.seesInnerCalls()) {
      notes.add(
          "This node does not record calls between programs (CPI), so requests that were made that"
              + " way are missing. Try another node with --url.");
    }
    return notes;
  }
}
