package dev.ratectl.shell.commands.operations.compare;

import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.operations.support.ReportFile;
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
import dev.ratectl.shell.comparison.report.HtmlReport;
import dev.ratectl.shell.comparison.report.JsonReport;
import dev.ratectl.shell.comparison.report.MarkdownReport;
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
  private static final Option<ReportFile> REPORT =
      Option.of(
          "report",
          "FILE",
          ValueType.FILE.map(ReportFile::htmlOrMarkdown),
          "Also write a web page with charts (.html), or Markdown (.md)");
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
        .with(REQUESTS, SAMPLES)
        .with(CompareLogOptions.ALL)
        .with(SOL_PRICE, REPORT, RECOVER, ChainConnection.COMPUTE_UNIT_PRICE)
        .example("compare")
        .example("compare --log access.log.gz --sol-price 150 --report report.html")
        .example("compare --log access.log --limit 100 --window 1m --dry-run");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (call.has(RECOVER)) {
      return WalletRecovery.run(call);
    }
    Optional<ReportFile> report = call.find(REPORT);
    report.ifPresent(ReportFile::requireWritable);
    Optional<CompareLogOptions> log = CompareLogOptions.open(call);
    boolean sends = !call.isDryRun();
    if (sends) {
      var unused = ResolvedTarget.of(call).require(Setting.REDIS);
    }
    ChainConnection chain = ChainConnection.of(call);
    GlobalConfig config = chain.limiter().config();
    PriceQuote quote = PriceQuote.fetch(chain.limiter());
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
      report.ifPresent(file -> call.console().warn("A dry run with no --log writes no report."));
      return new SpendEstimate(spend);
    }
    Optional<ComparedLimit> limit = log.map(options -> options.limit(config.limits()));
    ThrowawayWallets wallets =
        sends && !config.paused() ? SpendConfirmation.confirm(call, spend, quote) : null;
    ModelledResult modelled = log.isPresent() ? log.get().model(limit.orElseThrow()) : null;
    MeasuredResult measured =
        wallets == null ? null : measure(call, wallets, config.limits(), spend);
    Setup setup = setup(call, measured != null);
    ComparisonResult result =
        new ComparisonResult(setup, quote, measured, modelled, call.find(SOL_PRICE).orElse(null));
    return new Output(result, report.flatMap(file -> writeReport(call, file, result)));
  }

  private static Optional<CommandException> writeReport(
      Invocation call, ReportFile file, ComparisonResult result) {
    return file.write(
        call, file.isHtml() ? HtmlReport.render(result) : MarkdownReport.render(result));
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

  private static Setup setup(Invocation call, boolean measured) {
    ChainConnection chain = ChainConnection.of(call);
    chain.restartTimeout();
    return new Setup(
        Instant.now().truncatedTo(ChronoUnit.SECONDS),
        chain.rpc().toString(),
        chain.rpc().cluster().name().orElse(null),
        SpendConfirmation.isLocalNode(call),
        chain.programId().toString(),
        chain.rpc().commitment().name().toLowerCase(Locale.ROOT),
        measured ? Web2Connection.of(call).plane().redisAddress() : null);
  }
}
