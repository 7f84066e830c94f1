package dev.ratectl.shell.commands.operations.status;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.plane.StoreHealth;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.Drift;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code doctor}. */
public final class DoctorCommand implements Command {
  private static final Duration MAX_CLOCK_SKEW = Duration.ofSeconds(2);
  private static final String WEB2_PAUSE = "Web2 pause";

  /** A plane that is not configured is null. */
  record Planes(@Nullable PauseReadiness chain, @Nullable PauseReadiness web2) {}

  record DoctorResult(boolean ready, List<DoctorFinding> findings, Planes pause)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      for (DoctorFinding finding : findings) {
        String level = finding.level().name().toLowerCase(Locale.ROOT);
        text.field(
            List.of(finding.level().style.of(String.format("%-6s", level)), finding.label()),
            finding.message());
      }
      text.blank().heading("Could I pause right now?");
      PauseReadiness.describe(text, "Chain", pause.chain());
      PauseReadiness.describe(text, "Web2", pause.web2());
      if (ready) {
        text.blank().line("This profile is ready to use.");
      }
    }

    @Override
    public Optional<CommandException> problem() {
      String failed = String.join(", ", DoctorFinding.failedChecks(findings));
      return ready
          ? Optional.empty()
          : Optional.of(
              CommandException.failed(
                  "not_ready", "Not ready. Fix the failed checks: " + failed + "."));
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("doctor", "Check that this profile is ready to use")
        .detail(
            "Says for each plane whether you could pause it right now. It warns if a plane is paused,"
                + " if there is no guardian or it has no SOL, and if there is no second RPC node.")
        .detail(
            "Checks each node, the genesis hash, the program, the key's role, the balance,"
                + " Redis, MongoDB, any drift between the two, and this machine's clock. It has"
                + " Redis make test decisions, which spend nobody's quota, and warns of the errors"
                + " that gateways got from Redis in the last hour. A failed check exits with code"
                + " 1; a warning does not.")
        .example("doctor");
  }

  @Override
  public CommandResult run(Invocation call) {
    boolean hasChain =
        ChainStatusSnapshot.isConfigured(call) || ResolvedTarget.of(call).isExplicit(Setting.URL);
    if (!hasChain) {
      StatusCommand.requireConfiguredPlane(call);
    }
    FallibleTask<PlaneFindings> chainChecks =
        FallibleTask.start(
            () -> hasChain ? ChainHealthChecks.run(call) : PlaneFindings.NOT_CONFIGURED);
    PlaneFindings web2 = checkWeb2(call);
    PlaneFindings chain =
        chainChecks.value().orElseGet(() -> unchecked(chainChecks.failure().orElseThrow()));
    List<DoctorFinding> findings =
        Stream.concat(chain.findings().stream(), web2.findings().stream())
            .map(finding -> finding.maskedBy(call.console().secrets()))
            .toList();
    return new DoctorResult(
        DoctorFinding.failedChecks(findings).isEmpty(),
        findings,
        new Planes(chain.pause(), web2.pause()));
  }

  private static PlaneFindings unchecked(CommandException failure) {
    return new PlaneFindings(
        List.of(DoctorFinding.fail("chain", failure.message())),
        PauseReadiness.no(null, List.of("chain")));
  }

  private static PlaneFindings checkWeb2(Invocation call) {
    Web2Connection stores = Web2Connection.of(call);
    if (!stores.isConfigured()) {
      return PlaneFindings.NOT_CONFIGURED;
    }
    Web2Plane plane = stores.plane();
    // The stores share one timeout, which a silent MongoDB must not use up before this starts.
    FallibleTask<DecisionChecks> decisions = FallibleTask.start(() -> DecisionChecks.run(plane));
    FallibleTask<Boolean> trialPause =
        FallibleTask.start(
            () -> {
              plane.incidents().checkCanPause();
              return true;
            });
    Web2StatusSnapshot snapshot = Web2StatusSnapshot.read(plane);
    StoreHealth redis = decisions.value().map(DecisionChecks::redis).orElse(snapshot.redis());
    List<DoctorFinding> findings = new ArrayList<>();
    findings.add(checkStore(call, "Redis", redis));
    findings.add(checkStore(call, "MongoDB", snapshot.mongo()));
    if (snapshot.redis().reachable() && snapshot.mongo().reachable()) {
      snapshot
          .problem()
          .ifPresent(failure -> findings.add(DoctorFinding.fail("rules", failure.message())));
    }
    if (snapshot.mongo().reachable()) {
      FallibleTask.run(plane.blockLists()::missingPermission)
          .value()
          .flatMap(missing -> missing)
          .filter(missing -> snapshot.warnings().stream().noneMatch(w -> w.endsWith(missing)))
          .ifPresent(missing -> findings.add(DoctorFinding.warn("block lists", missing)));
    }
    if (snapshot.drift() == Drift.Kind.NONE) {
      String held =
          Long.valueOf(0).equals(snapshot.revision())
              ? "no rules yet"
              : "revision " + snapshot.revision();
      findings.add(DoctorFinding.ok("drift", "None: both stores hold " + held + "."));
    }
    snapshot.warnings().forEach(warning -> findings.add(DoctorFinding.warn("drift", warning)));
    if (snapshot.redis().reachable()) {
      findings.add(checkClock(plane));
      decisions.value().ifPresent(checks -> findings.addAll(checks.findings()));
      decisions
          .failure()
          .map(failure -> DoctorFinding.fail(DecisionChecks.NAME, failure.message()))
          .ifPresent(findings::add);
    }
    if (snapshot.paused() != null) {
      findings.add(checkPause(snapshot));
    }
    PauseReadiness answer;
    if (trialPause.value().isPresent()) {
      String risk = " Without MongoDB, a pause is lost if Redis loses its data.";
      answer =
          PauseReadiness.yes(snapshot.paused(), "web2", snapshot.mongo().reachable() ? "" : risk);
    } else if (redis.reachable()) {
      String cause = trialPause.failure().orElseThrow().message();
      findings.add(DoctorFinding.fail(WEB2_PAUSE, "A trial of the pause failed. " + cause));
      answer = PauseReadiness.no(snapshot.paused(), List.of(WEB2_PAUSE));
    } else {
      answer =
          PauseReadiness.no(snapshot.paused(), "No. A pause needs Redis, so fix that check first.");
    }
    return new PlaneFindings(findings, answer);
  }

  private static DoctorFinding checkPause(Web2StatusSnapshot web2) {
    return Boolean.TRUE.equals(web2.paused())
        ? DoctorFinding.warn(
            "Web2 state",
            "The Web2 plane is paused, and `resume --plane web2` ends that. Paused by "
                + web2.pausedBy())
        : DoctorFinding.ok("Web2 state", "The Web2 plane is running.");
  }

  private static DoctorFinding checkClock(Web2Plane plane) {
    Duration skew;
    try {
      skew = plane.incidents().clockSkew();
    } catch (RulesException e) {
      return DoctorFinding.warn("clock", "Redis's clock cannot be read. " + e.getMessage());
    }
    if (skew.abs().compareTo(MAX_CLOCK_SKEW) <= 0) {
      return DoctorFinding.ok(
          "clock",
          "This machine's clock is within " + Durations.format(MAX_CLOCK_SKEW) + " of Redis's.");
    }
    return DoctorFinding.warn(
        "clock",
        ("This machine's clock is %s %s Redis's. Blocks and revisions follow Redis's clock, and"
                + " their times are shown by it. Check the time service on both machines.")
            .formatted(
                Durations.format(skew.abs().plusMillis(500).truncatedTo(ChronoUnit.SECONDS)),
                skew.isNegative() ? "behind" : "ahead of"));
  }

  private static DoctorFinding checkStore(Invocation call, String name, StoreHealth store) {
    return store.reachable()
        ? DoctorFinding.ok(name, store.address() + " answers: " + store.detail() + ".")
        : DoctorFinding.fail(
            name,
            ResolvedTarget.addSandboxHint(
                    call, CommandException.failed("unreachable", store.detail()))
                .message());
  }
}
