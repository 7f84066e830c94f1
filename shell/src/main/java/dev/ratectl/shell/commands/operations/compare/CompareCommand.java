package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.support.ReportFile;
import dev.ratectl.shell.commands.web2.support.LogArguments;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.comparison.measure.ComparisonBenchmark;
import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.measure.PriceQuote;
import dev.ratectl.shell.comparison.measure.SpendPlan;
import dev.ratectl.shell.comparison.measure.ThrowawayWallets;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.report.ComparisonResult;
import dev.ratectl.shell.comparison.report.ComparisonResult.Setup;
import dev.ratectl.shell.comparison.report.JsonReport;
import dev.ratectl.shell.comparison.report.SolPrice;
import dev.ratectl.shell.comparison.report.TerminalReport;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** Measures both planes under the chain's limit, and models a log under it. */
public final class CompareCommand implements Command {
  private static final Option<Long> REQUESTS =
      Option.of(
              "requests", "N", ValueType.number(1, 10_000), "Requests to send through both planes")
          .orElse("20");
  private static final Option<Long> SAMPLES =
      Option.of(
              "samples",
              "N",
              ValueType.number(1, 1000),
              "Allowed requests to time on chain; a small limit needs more wallets")
          .orElse("20");
  private static final Option<SolPrice> SOL_PRICE =
      Option.of(
          "sol-price",
          "PRICE",
          ValueType.of(SolPrice::parse),
          "The price of a SOL, to show costs as money: 150 (dollars) or 140EUR");
  private static final Option<Boolean> RECOVER =
      Option.flag("recover", "Only recover the SOL that an interrupted run left in its wallets");

  private record Output(ComparisonResult comparison, Optional<CommandException> problem)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      new TerminalReport(comparison, text).print();
    }

    @Override
    public Object json() {
      return JsonReport.render(comparison);
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("compare", "Measure Web2 against Solana")
        .detail(
            "Sends the same requests through Redis and through the program, from a throwaway caller"
                + " and a new wallet, under the limit in effect on chain. It changes no live"
                + " setting. --timeout applies to each transaction.")
        .detail(
            "The fee payer funds the wallets and gets back what they do not spend, but never a"
                + " bucket's rent. Except on a local node, the command first shows the cost and"
                + " asks for confirmation.")
        .detail(
            "With --log, a log's traffic is also modelled under all three Web2 algorithms and both"
                + " chain modes, and priced. Add --dry-run to get only that part, which costs nothing.")
        .detail(
            "With --limit and --window too, a dry run needs no server and no profile. If no node is"
                + " configured, it contacts none, and marks its prices as assumed. With --file, the"
                + " Web2 side follows your own rules, and the result shows which of them the chain"
                + " cannot express.")
        .with(REQUESTS, SAMPLES)
        .with(CompareLogOptions.ALL)
        .with(SOL_PRICE, ReportFile.OPTION, RECOVER, ChainConnection.COMPUTE_UNIT_PRICE)
        .example("compare")
        .example("compare --log access.log.gz --sol-price 150 --report report.html")
        .example("compare --log access.log --limit 100 --window 1m --dry-run")
        .example("compare --log access.log --file rules.yaml --limit 100 --window 1m --dry-run");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (call.has(RECOVER)) {
      return WalletRecovery.run(call);
    }
    call.find(ReportFile.OPTION).ifPresent(ReportFile::requireWritable);
    Optional<CompareLogOptions> log = CompareLogOptions.open(call);
    ResolvedTarget target = ResolvedTarget.of(call);
    if (!call.isDryRun()) {
      requireRedis(target, log.isPresent());
    } else if (log.isPresent() && !target.isNamed(Setting.PROGRAM_ID)) {
      return finish(call, modelWithoutProgram(call, log.get()));
    }
    return compareWithProgram(call, log);
  }

  private static void requireRedis(ResolvedTarget target, boolean hasLog) {
    try {
      var unused = target.require(Setting.REDIS);
    } catch (CommandException e) {
      throw hasLog
          ? e.followedBy("With --dry-run, the log is only modelled, which needs no Redis.")
          : e;
    }
  }

  /**
   * Only a node that ratectl was given is asked for prices. The Solana CLI's configuration does not
   * count, because it names mainnet by default.
   */
  private static ComparisonResult modelWithoutProgram(Invocation call, CompareLogOptions log) {
    ComparedLimit limit = log.statedLimit();
    SolPrice price = call.find(SOL_PRICE).orElse(null);
    ResolvedTarget target = ResolvedTarget.of(call);
    if (!target.isNamed(Setting.URL)) {
      return new ComparisonResult(
          Setup.withoutServers(now()), PriceQuote.ASSUMED, null, log.model(limit), price);
    }
    if (!target.isExplicit(Setting.URL)) {
      throw CommandException.badInput(
          Setting.URL.option().variable()
              + " is set, but empty. Give it a node's URL, or unset it to use assumed prices.");
    }
    PriceQuote quote =
        offeringAssumedPrices(call, () -> PriceQuote.fetch(ChainConnection.of(call).sender()));
    ModelledResult modelled = log.model(limit);
    return new ComparisonResult(setup(call, false), quote, null, modelled, price);
  }

  /** A node that fails never turns into an assumption, but the error says how to ask for one. */
  private static <T> T offeringAssumedPrices(Invocation call, Supplier<T> read) {
    try {
      return read.get();
    } catch (ChainException e) {
      throw call.isDryRun() && call.has(LogArguments.LOG_OPTION)
          ? e.followedBy(
              "To use assumed prices instead, give --profile none, --limit and --window, and no node or program.")
          : e;
    }
  }

  private static CommandResult compareWithProgram(
      Invocation call, Optional<CompareLogOptions> log) {
    boolean sends = !call.isDryRun();
    ChainConnection chain = ChainConnection.of(call);
    GlobalConfig config = offeringAssumedPrices(call, () -> chain.limiter().config());
    PriceQuote quote = PriceQuote.fetch(chain.sender());
    SpendPlan spend =
        SpendPlan.of(
            limitInEffect(config),
            quote,
            call.get(REQUESTS).intValue(),
            call.get(SAMPLES).intValue(),
            chain.sender().highestPrice());
    if (config.paused()) {
      handlePausedProgram(call, log.isPresent());
    }
    if (!sends && log.isEmpty()) {
      chain.announceTarget();
      if (call.has(ReportFile.OPTION)) {
        call.console().warn("A dry run with no --log writes no report.");
      }
      return new SpendEstimate(spend);
    }
    Optional<ComparedLimit> limit = log.map(options -> options.limit(config.limits()));
    ThrowawayWallets wallets =
        sends && !config.paused() ? SpendConfirmation.confirm(call, spend, quote) : null;
    ModelledResult modelled = log.isPresent() ? log.get().model(limit.orElseThrow()) : null;
    MeasuredResult measured =
        wallets == null ? null : measure(call, wallets, config.limits(), spend);
    Setup setup = setup(call, measured != null);
    return finish(
        call,
        new ComparisonResult(setup, quote, measured, modelled, call.find(SOL_PRICE).orElse(null)));
  }

  private static CommandResult finish(Invocation call, ComparisonResult result) {
    Optional<CommandException> unwritten =
        call.find(ReportFile.OPTION)
            .flatMap(file -> file.write(call, result.toReport(file.isHtml())));
    Optional<CommandException> unread =
        Optional.ofNullable(result.modelled()).flatMap(model -> LogArguments.problem(model.log()));
    return new Output(result, ReportFile.combine(unread, unwritten));
  }

  private static ComparedLimit limitInEffect(GlobalConfig config) {
    try {
      return ComparedLimit.of(config.limits());
    } catch (RulesException e) {
      throw CommandException.failed(
          "limit_too_large",
          "Redis cannot enforce the chain's limit: " + e.getMessage() + " Nothing was sent.");
    }
  }

  private static void handlePausedProgram(Invocation call, boolean hasLog) {
    String paused = "The program is paused, so no wallet can register and nothing can be measured.";
    if (!hasLog) {
      throw CommandException.failed(
          "program_paused", paused + " Nothing was sent. Run `resume`, then compare again.");
    }
    call.console().warn(paused + " The log is still modelled.");
  }

  private static MeasuredResult measure(
      Invocation call, ThrowawayWallets wallets, Limits limits, SpendPlan spend) {
    Callers callers = Web2Connection.of(call).longRunningPlane().callers();
    RateLimiter limiter = ChainConnection.forSending(call).limiter();
    return new ComparisonBenchmark(
            limiter, callers, wallets, call.sendTimeout(), call.console(), limits, spend)
        .run();
  }

  private static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }

  private static Setup setup(Invocation call, boolean measured) {
    ChainConnection chain = ChainConnection.of(call);
    chain.restartTimeout();
    return new Setup(
        now(),
        chain.rpc().toString(),
        chain.rpc().cluster().name().orElse(null),
        SpendConfirmation.isLocalNode(call),
        ResolvedTarget.of(call).find(Setting.PROGRAM_ID).orElse(""),
        chain.rpc().commitment().name().toLowerCase(Locale.ROOT),
        measured ? Web2Connection.of(call).plane().redisAddress() : null);
  }
}
