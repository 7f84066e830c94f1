package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.rules.timeline.HistoryGap;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.Web2Timeline;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.operations.status.StatusCommand;
import dev.ratectl.shell.commands.operations.support.PlaneSelection;
import dev.ratectl.shell.commands.support.ReportFile;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code audit}. */
public final class AuditCommand implements Command {
  private static final int MAX_WEB2_EVENTS = 20_000;
  private static final int MAX_TRANSACTIONS = 10_000;

  private static final Option<Duration> SINCE =
      Option.of("since", "DURATION", ValueType.DURATION, "How far back to look").orElse("24h");
  private static final Option<PlaneSelection> PLANE =
      Option.of(
              "plane",
              "PLANE",
              ValueType.choice(PlaneSelection.class),
              "chain, web2, or all that are configured")
          .orElse("all");
  private static final Option<ReportFile> REPORT =
      Option.of(
          "report",
          "FILE.md",
          ValueType.FILE.map(ReportFile::markdown),
          "Also write the start of a post-mortem, with traffic and top callers; replaces the file");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("audit", "Show who changed what, in one timeline")
        .detail(
            "Lists the rule revisions, the Web2 pauses and blocks, and the chain's admin actions,"
                + " oldest first. Blocks that have ended are included, and failed transactions are"
                + " not. The gaps say what may be missing. If a server cannot be read, the rest is"
                + " still shown, and the exit code is 1.")
        .with(SINCE, PLANE, REPORT)
        .example("audit")
        .example("audit --since 2h --report incident.md");
  }

  @Override
  public CommandResult run(Invocation call) {
    PlaneSelection planes = selectPlanes(call);
    Optional<ReportFile> report = call.find(REPORT);
    report.ifPresent(ReportFile::requireWritable);

    call.console().progress("Reading the history");
    AuditTrail audit = read(call, planes);
    List<HistoryGap> gaps = new ArrayList<>(audit.gaps());
    SecretMasker secrets = call.console().secrets();
    Optional<CommandException> unwritten = Optional.empty();
    if (report.isPresent()) {
      call.console().progress("Reading the traffic");
      List<PlaneTraffic> traffic =
          IncidentTraffic.read(call, audit, audit.since().plus(call.get(SINCE)));
      traffic.forEach(plane -> gaps.addAll(plane.gaps()));
      unwritten = report.get().write(call, AuditReport.render(audit, traffic, gaps, secrets));
    }
    return new AuditResult(
        audit.since(),
        audit.events(),
        gaps.stream().map(gap -> secrets.mask(gap.describe())).toList(),
        audit.describePauses(),
        unwritten.or(() -> firstFailure(gaps).map(e -> ResolvedTarget.addSandboxHint(call, e))));
  }

  /** A plane that is asked for by name must be configured. */
  private static PlaneSelection selectPlanes(Invocation call) {
    PlaneSelection asked = call.get(PLANE);

    if (asked == PlaneSelection.CHAIN) {
      var unused = ResolvedTarget.of(call).require(Setting.PROGRAM_ID);
    } else if (asked == PlaneSelection.WEB2 && !Web2Connection.of(call).isConfigured()) {
      var unused = ResolvedTarget.of(call).require(Setting.REDIS);
    } else if (asked == PlaneSelection.ALL) {
      StatusCommand.requireConfiguredPlane(call);
      return asked.unlessOnlyOneIsConfigured(call);
    }
    return asked;
  }

  private static AuditTrail read(Invocation call, PlaneSelection planes) {
    Instant since = Instant.now().minus(call.get(SINCE)).truncatedTo(ChronoUnit.MILLIS);
    Optional<FallibleTask<PlaneHistory>> chain =
        planes.includesChain()
            ? Optional.of(FallibleTask.start(() -> readChain(call, since)))
            : Optional.empty();
    List<PlaneHistory> histories = new ArrayList<>();
    if (planes.includesWeb2()) {
      histories.add(Web2Timeline.read(Web2Connection.of(call).plane(), since, MAX_WEB2_EVENTS));
    }
    chain.ifPresent(
        task ->
            histories.add(
                task.value()
                    .orElseGet(() -> ChainTimeline.unreadable(task.failure().orElseThrow()))));
    return new AuditTrail(since, Instant.now(), histories);
  }

  private static PlaneHistory readChain(Invocation call, Instant since) {
    return ChainTimeline.read(ChainConnection.of(call).limiter(), since, MAX_TRANSACTIONS);
  }

  private static Optional<CommandException> firstFailure(List<HistoryGap> gaps) {
    return gaps.stream()
        .flatMap(gap -> Stream.ofNullable(gap.cause()))
        .map(CommandException::of)
        .map(
            cause ->
                new CommandException(
                    ExitCode.FAILED,
                    cause.code(),
                    "The audit is incomplete. " + cause.message(),
                    cause))
        .findFirst();
  }
}
