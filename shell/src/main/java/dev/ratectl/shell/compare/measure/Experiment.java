package dev.ratectl.shell.compare.measure;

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
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.compare.model.Terms;
import dev.ratectl.shell.terminal.Console;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One run of real requests through both planes. */
public final class Experiment {
  private final ChainConnection chain;
  private final Callers callers;
  private final Purse purse;
  private final Console console;
  private final Limits limits;
  private final Terms terms;
  private final Spend spend;
  private final List<Measurement.Exchange> exchanges = new ArrayList<>();
  private final List<Decision.Allowed> allowed = new ArrayList<>();
  private final List<Duration> denials = new ArrayList<>();
  private @Nullable Account bucket;

  public Experiment(
      ChainConnection chain,
      Callers callers,
      Purse purse,
      Console console,
      Limits limits,
      Spend spend) {
    this.chain = chain;
    this.callers = callers;
    this.purse = purse;
    this.console = console;
    this.limits = limits;
    this.terms = Terms.of(limits);
    this.spend = spend;
  }

  /** Redis goes first, so that no SOL is spent on a run that cannot finish. */
  public Measurement run() {
    List<Measurement.Web2> algorithms = timeRedis();
    purse.lend(spend.loanLamports(), this::sideBySide);
    int wallets = 1;
    for (; wallets < spend.wallets() && needsSamples(); wallets++) {
      purse.lend(spend.loanLamports(), wallet -> sample(wallet, limits.capacity()));
    }
    boolean changed = !chain.limiter().config().limits().equals(limits);
    return new Measurement(terms, exchanges, algorithms, summary(wallets), changed);
  }

  /** Whether a throwaway caller's last request counted is no outcome to look up. */
  private List<Measurement.Web2> timeRedis() {
    console.progress("Timing Redis");
    try {
      return Web2Probe.measure(callers, terms);
    } catch (RulesException e) {
      throw new Failure(ExitCode.FAILED, e.code(), e.getMessage() + " No SOL was spent.", e);
    }
  }

  /** Each request goes to both planes before the next, so that both see the same pace. */
  private void sideBySide(Keypair wallet) {
    try (Trial caller = callers.trial(terms.quota(terms.web2()))) {
      for (int sent = 0; sent < spend.requests(); sent++) {
        console.progress("Sending through both planes", sent, spend.requests());
        exchanges.add(new Measurement.Exchange(caller.spend().allowed(), consume(wallet)));
      }
    }
    sample(wallet, limits.capacity() - allowed.size());
    Address address = chain.limiter().deployment().bucket(wallet.address());
    bucket = chain.rpc().reads().account(address).orElseThrow();
  }

  private void sample(Keypair wallet, long most) {
    for (long sent = 0; sent < most && needsSamples(); sent++) {
      console.progress("Timing Solana", allowed.size(), (long) Spend.WARM_UP + spend.samples());
      if (!consume(wallet)) {
        return;
      }
    }
  }

  /** The wallet pays its own fee, as a real client does. */
  private boolean consume(Keypair wallet) {
    chain.restartTimeout();
    RateLimiter limiter = chain.limiter();
    Decision decision = limiter.consume(limiter.request(wallet, wallet));
    if (decision instanceof Decision.Denied denied) {
      if (denied.reason() == Denial.PROGRAM_PAUSED || denied.reason() == Denial.CLIENT_BLOCKED) {
        throw disturbed("the program answered " + denied.reason());
      }
      denials.add(denied.latency());
      return false;
    }
    return allowed.add((Decision.Allowed) decision);
  }

  private Measurement.Solana summary(int wallets) {
    Latency latency =
        Latency.of(allowed.stream().skip(Spend.WARM_UP).map(Decision.Allowed::latency).toList());
    if (latency == null) {
      throw disturbed("the limit was lowered");
    }
    Account state = requireNonNull(bucket);
    return new Measurement.Solana(
        latency,
        Latency.of(denials),
        median(Decision.Allowed::fee),
        median(Decision.Allowed::computeUnits),
        state.lamports(),
        state.data().length,
        wallets,
        purse.spent(),
        purse.returned());
  }

  private long median(Function<Decision.Allowed, Long> figure) {
    return Latency.rank(allowed.stream().map(figure).toList(), 50);
  }

  private boolean needsSamples() {
    return allowed.size() < Spend.WARM_UP + spend.samples();
  }

  private static Failure disturbed(String cause) {
    return Failure.failed(
        "disturbed", "During the run " + cause + ", so there is nothing fair to compare.");
  }
}
