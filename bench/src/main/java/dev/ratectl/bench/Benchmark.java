package dev.ratectl.bench;

import dev.ratectl.bench.commands.Chain;
import dev.ratectl.bench.commands.Starts;
import dev.ratectl.bench.decisions.Decisions;
import dev.ratectl.bench.figures.Rounds;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.gateway.AddressFlood;
import dev.ratectl.bench.gateway.Soak;
import dev.ratectl.bench.gateway.UnderWrk;
import dev.ratectl.bench.lab.Lab;
import dev.ratectl.bench.rules.Growth;
import dev.ratectl.bench.rules.LongLog;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** The benchmarks, in the order in which they run. Each is one row of the results table. */
enum Benchmark {
  SPREAD("spread", "10,000 callers, allowed, 64 threads"),
  HOT_KEY("hotKey", "one caller, allowed, 64 threads"),
  DENIED_FLOOD("deniedFlood", "100 callers over their limit, 64 threads"),
  LATENCY("latency", "one thread, the median decision"),
  GATEWAY("gateway", "serve under wrk, 64 connections"),
  PAUSE_START("pauseStart", "pause, from a cold process to confirmed"),
  COMMAND_START("commandStart", "rules list, cold"),
  COMPUTE_UNITS("consumeComputeUnits", "an allowed consume_request"),
  ALGORITHMS("algorithms", "the spread workload under each algorithm"),
  MATCHING("matching", "one rule match, with many rules and with few"),
  SYNC("sync", "a rule file, synced to both stores"),
  REPLAY("replay", "an access log, in a 256 MB heap"),
  SANDBOX_UP("sandboxUp", "a restart of the sandbox, with its data"),
  BLOCK_WALLETS("blockWallets", "1,000 wallets, on a node that confirms in 400 ms"),
  ADDRESS_FLOOD("addressFlood", "a million addresses, through a gateway with a 256 MB heap"),
  LIST_BUCKETS("listBuckets", "client list, on 100,000 buckets"),
  SOAK("soak", "two gateways for five minutes, with Redis restarted half way");

  static final Set<Benchmark> QUICK = EnumSet.of(SPREAD, HOT_KEY, DENIED_FLOOD, COMPUTE_UNITS);

  /** The soak runs only when it is named. */
  static final Set<Benchmark> USUAL = EnumSet.range(SPREAD, LIST_BUCKETS);

  final String label;
  final String work;

  Benchmark(String label, String work) {
    this.label = label;
    this.work = work;
  }

  Row measure(Lab lab, Rounds rounds) throws IOException {
    return switch (this) {
      case SPREAD -> new Decisions(lab, rounds).spread();
      case HOT_KEY -> new Decisions(lab, rounds).hotKey();
      case DENIED_FLOOD -> new Decisions(lab, rounds).deniedFlood();
      case LATENCY -> new Decisions(lab, rounds).latency();
      case GATEWAY -> UnderWrk.measure(lab);
      case PAUSE_START -> new Starts(lab).pause();
      case COMMAND_START -> new Starts(lab).rulesList();
      case COMPUTE_UNITS -> new Chain(lab).computeUnits();
      case ALGORITHMS -> new Decisions(lab, rounds).algorithms();
      case MATCHING -> new Growth(lab).matching();
      case SYNC -> new Growth(lab).sync();
      case REPLAY -> new LongLog(lab).replay();
      case SANDBOX_UP -> new Starts(lab).sandboxUp();
      case BLOCK_WALLETS -> new Chain(lab).blockWallets();
      case ADDRESS_FLOOD -> AddressFlood.measure(lab);
      case LIST_BUCKETS -> new Chain(lab).listBuckets();
      case SOAK -> Soak.measure(lab);
    };
  }
}
