package dev.ratectl.shell.comparison.measure;

import static java.util.Objects.requireNonNull;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.limiter.Denial;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Trial;
import dev.ratectl.shell.comparison.measure.MeasuredResult.PairedRequest;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.ExitCode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Sends real requests through both planes, and measures them. Each instance can be run only once.
 */
public final class ComparisonBenchmark {
  private final RateLimiter limiter;
  private final Callers callers;
  private final ThrowawayWallets wallets;
  private final Duration timeout;
  private final Console console;
  private final Limits chainLimits;
  private final ComparedLimit limit;
  private final SpendPlan spend;
  private final List<PairedRequest> requests = new ArrayList<>();
  private final List<Decision.Allowed> allowed = new ArrayList<>();
  private final List<Duration> denials = new ArrayList<>();
  private @Nullable Account bucket;

  /** The timeout applies to each transaction separately. */
  public ComparisonBenchmark(
      RateLimiter limiter,
      Callers callers,
      ThrowawayWallets wallets,
      Duration timeout,
      Console console,
      Limits chainLimits,
      SpendPlan spend) {
    this.limiter = limiter;
    this.callers = callers;
    this.wallets = wallets;
    this.timeout = timeout;
    this.console = console;
    this.chainLimits = chainLimits;
    this.limit = ComparedLimit.of(chainLimits);
    this.spend = spend;
  }

  /** Redis goes first, so that no SOL is spent on a run that cannot finish. */
  public MeasuredResult run() {
    List<MeasuredResult.Web2> algorithms = timeRedis();
    wallets.withWallet(limiter.deployment(), spend.loanLamports(), this::sendToBothPlanes);
    int used = 1;
    for (; used < spend.wallets() && needsSamples(); used++) {
      wallets.withWallet(
          limiter.deployment(),
          spend.loanLamports(),
          wallet -> sample(wallet, chainLimits.capacity()));
    }
    boolean changed = !limiter.config().limits().equals(chainLimits);
    return new MeasuredResult(limit, requests, algorithms, solanaResult(used), changed);
  }

  /**
   * Any Redis error is a plain failure: nobody needs to know whether a throwaway caller's last
   * request counted.
   */
  private List<MeasuredResult.Web2> timeRedis() {
    console.progress("Timing Redis");
    try {
      return RedisLatencyProbe.measure(callers, limit);
    } catch (RulesException e) {
      throw new CommandException(
          ExitCode.FAILED, e.code(), e.getMessage() + " No SOL was spent.", e);
    }
  }

  /** Each request goes to both planes before the next, so that both see the same pace. */
  private void sendToBothPlanes(Keypair wallet) {
    try (Trial caller = callers.trial(limit.quota(limit.web2()))) {
      for (int sent = 0; sent < spend.requests(); sent++) {
        console.progress("Sending through both planes", sent, spend.requests());
        requests.add(new PairedRequest(caller.spend().allowed(), consume(wallet)));
      }
    }
    sample(wallet, chainLimits.capacity() - allowed.size());
    Address address = limiter.deployment().bucket(wallet.address());
    bucket = limiter.sender().rpc().reads().account(address).orElseThrow();
  }

  private void sample(Keypair wallet, long maxRequests) {
    for (long sent = 0; sent < maxRequests && needsSamples(); sent++) {
      console.progress(
          "Timing Solana", allowed.size(), (long) SpendPlan.WARM_UP_REQUESTS + spend.samples());
      if (!consume(wallet)) {
        return;
      }
    }
  }

  /** The wallet pays its own fee, as a real client does. */
  private boolean consume(Keypair wallet) {
    limiter.sender().rpc().allow(timeout);
    Decision decision = limiter.consume(limiter.request(wallet, wallet));
    if (decision instanceof Decision.Denied denied) {
      if (denied.reason() == Denial.PROGRAM_PAUSED || denied.reason() == Denial.CLIENT_BLOCKED) {
        throw disturbedFailure("the program answered " + denied.reason());
      }
      denials.add(denied.latency());
      return false;
    }
    return allowed.add((Decision.Allowed) decision);
  }

  private MeasuredResult.Solana solanaResult(int walletsUsed) {
    LatencyPercentiles latency =
        LatencyPercentiles.of(
            allowed.stream()
                .skip(SpendPlan.WARM_UP_REQUESTS)
                .map(Decision.Allowed::latency)
                .toList());
    if (latency == null) {
      throw disturbedFailure("the limit was lowered");
    }
    Account state = requireNonNull(bucket);
    return new MeasuredResult.Solana(
        latency,
        LatencyPercentiles.of(denials),
        median(Decision.Allowed::fee),
        median(Decision.Allowed::computeUnits),
        state.lamports(),
        state.data().length,
        walletsUsed,
        wallets.spent(),
        wallets.returned());
  }

  private long median(Function<Decision.Allowed, Long> figure) {
    return LatencyPercentiles.percentile(allowed.stream().map(figure).toList(), 50);
  }

  private boolean needsSamples() {
    return allowed.size() < SpendPlan.WARM_UP_REQUESTS + spend.samples();
  }

  private static CommandException disturbedFailure(String cause) {
    return CommandException.failed(
        "disturbed", "During the run " + cause + ", so the comparison would not be fair.");
  }
}
