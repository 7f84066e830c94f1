package dev.ratectl.shell.compare;

import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.compare.measure.Experiment;
import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.measure.Purse;
import dev.ratectl.shell.compare.measure.Quote;
import dev.ratectl.shell.compare.measure.Spend;
import dev.ratectl.shell.compare.model.Modelled;
import dev.ratectl.shell.compare.model.Terms;
import dev.ratectl.shell.compare.report.Comparison;
import dev.ratectl.shell.compare.report.Price;
import dev.ratectl.shell.compare.report.ReportFile;
import dev.ratectl.shell.compare.report.Setup;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.web2.Web2Connection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;

/** Measures both planes under the chain's limit, and models a log under it. */
final class Compare implements Command {
  private static final Option<Long> REQUESTS =
      Option.of("requests", "N", Value.number(1, 10_000), "How many go through both planes")
          .orElse("20");
  private static final Option<Long> SAMPLES =
      Option.of(
              "samples",
              "N",
              Value.number(1, 1000),
              "Allowed requests to time on chain; a small limit needs more wallets")
          .orElse("20");
  private static final Option<Price> SOL_PRICE =
      Option.of(
          "sol-price", "PRICE", Value.of(Price::parse), "Show money too: 150 (dollars) or 140EUR");
  private static final Option<ReportFile> REPORT =
      Option.of(
          "report",
          "FILE",
          Value.FILE.map(ReportFile::new),
          "Also write a page with charts (.html), or Markdown (.md)");
  private static final Option<Boolean> RECOVER =
      Option.flag("recover", "Only take back the SOL that a broken run left in its wallets");

  private record Compared(Comparison comparison, Optional<Failure> problem) implements Result {
    @Override
    public void describe(Text text) {
      comparison.describe(text);
    }

    @Override
    public Object json() {
      return comparison.json();
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("compare", "Measure Web2 against Solana")
        .detail(
            "Sends the same requests through Redis and through the program, as a throwaway caller"
                + " and a new wallet, under the limit in effect on chain. It changes no live"
                + " setting. --timeout bounds each transaction.")
        .detail(
            "The fee payer funds the wallets and gets back what they leave, but never a bucket's"
                + " rent. Anywhere but on a local node it states the cost and asks first.")
        .detail(
            "With --log, a log's traffic is also modelled under all three Web2 algorithms and both"
                + " chain modes, and priced. Add --dry-run to get that part alone, for nothing.")
        .with(REQUESTS, SAMPLES)
        .with(LogOptions.ALL)
        .with(SOL_PRICE, REPORT, RECOVER, ChainConnection.PRICE)
        .example("compare")
        .example("compare --log access.log.gz --sol-price 150 --report report.html")
        .example("compare --log access.log --limit 100 --window 1m --dry-run");
  }

  @Override
  public Result run(Invocation call) {
    if (call.has(RECOVER)) {
      return Recovery.run(call);
    }
    Optional<ReportFile> report = call.find(REPORT);
    report.ifPresent(ReportFile::requireWritable);
    Optional<LogOptions> log = LogOptions.open(call);
    boolean wantsToSend = !call.isDryRun();
    if (wantsToSend) {
      var unused = Target.of(call).require(Setting.REDIS);
    }
    ChainConnection chain = ChainConnection.of(call);
    GlobalConfig config = chain.limiter().config();
    Quote quote = Quote.ask(chain.limiter());
    Spend spend =
        Spend.plan(
            inEffect(config),
            quote,
            call.get(REQUESTS).intValue(),
            call.get(SAMPLES).intValue(),
            chain.sender().highestPrice());
    if (config.paused()) {
      refuseOrWarn(call, log.isPresent());
    }
    if (!wantsToSend && log.isEmpty()) {
      chain.announce();
      report.ifPresent(
          file -> call.console().warn("A dry run with no --log has nothing to report."));
      return new Estimate(spend);
    }
    Optional<Terms> terms = log.map(options -> options.terms(config.limits()));
    Purse purse = wantsToSend && !config.paused() ? Consent.obtain(call, spend, quote) : null;
    Modelled modelled = log.isPresent() ? log.get().model(terms.orElseThrow()) : null;
    Measurement measured = purse == null ? null : measure(call, purse, config.limits(), spend);
    Setup setup = setup(call, measured != null);
    Comparison found =
        new Comparison(setup, quote, measured, modelled, call.find(SOL_PRICE).orElse(null));
    return new Compared(found, report.flatMap(file -> write(call, file, found)));
  }

  private static Optional<Failure> write(Invocation call, ReportFile file, Comparison found) {
    Optional<Failure> problem = file.write(found);
    if (problem.isEmpty()) {
      call.console().note("Wrote " + file.path());
    }
    return problem;
  }

  private static Terms inEffect(GlobalConfig config) {
    try {
      return Terms.of(config.limits());
    } catch (RulesException e) {
      throw Failure.failed(
          "limit_too_large",
          "Redis cannot be held to the chain's limit: " + e.getMessage() + " Nothing was sent.");
    }
  }

  private static void refuseOrWarn(Invocation call, boolean hasLog) {
    String paused = "The program is paused, so no wallet can register and nothing can be measured.";
    if (!hasLog) {
      throw Failure.failed("program_paused", paused + " Nothing was sent. Compare after `resume`.");
    }
    call.console().warn(paused + " The log is still modelled.");
  }

  private static Measurement measure(Invocation call, Purse purse, Limits limits, Spend spend) {
    Callers callers = Web2Connection.of(call).lastingPlane().callers();
    ChainConnection chain = ChainConnection.forSending(call);
    return new Experiment(chain, callers, purse, call.console(), limits, spend).run();
  }

  private static Setup setup(Invocation call, boolean measured) {
    ChainConnection chain = ChainConnection.of(call);
    chain.restartTimeout();
    return new Setup(
        Instant.now().truncatedTo(ChronoUnit.SECONDS),
        chain.rpc().toString(),
        chain.rpc().cluster().name().orElse(null),
        Consent.isLocal(call),
        chain.programId().toString(),
        chain.rpc().commitment().name().toLowerCase(Locale.ROOT),
        measured ? Web2Connection.of(call).plane().redisAddress() : null);
  }
}
