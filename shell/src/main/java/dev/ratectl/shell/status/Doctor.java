package dev.ratectl.shell.status;

import dev.ratectl.rules.plane.StoreHealth;
import dev.ratectl.rules.revision.Drift;
import dev.ratectl.shell.command.Attempt;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.web2.Web2Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** {@code doctor}. */
public final class Doctor implements Command {
  record Diagnosis(boolean ready, List<Finding> findings) implements Result {
    @Override
    public void describe(Text text) {

      for (Finding finding : findings) {
        String level = finding.level().name().toLowerCase(Locale.ROOT);
        text.field(
            List.of(finding.level().style.of(String.format("%-6s", level)), finding.label()),
            finding.message());
      }
      if (ready) {
        text.blank().line("This profile is ready to use.");
      }
    }

    @Override
    public Optional<Failure> problem() {
      String failed = String.join(", ", failures(findings));
      return ready
          ? Optional.empty()
          : Optional.of(
              Failure.failed("not_ready", "Not ready. Fix the failed checks: " + failed + "."));
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("doctor", "Check that this profile is ready to use")
        .detail(
            "Checks each node, the genesis hash, the program, the key's role, the balance,"
                + " Redis, MongoDB and any drift between the two. A failed check exits with code"
                + " 1; a warning does not.")
        .example("doctor");
  }

  @Override
  public Result run(Invocation call) {
    boolean hasChain = ChainReading.isSet(call) || Target.of(call).names(Setting.URL);
    if (!hasChain) {
      Status.requireSomePlane(call);
    }
    Attempt<List<Finding>> chain =
        Attempt.start(() -> hasChain ? ChainChecks.run(call) : List.of());
    List<Finding> findings = new ArrayList<>(web2(call));
    chain.failure().ifPresent(failure -> findings.add(0, Finding.fail("chain", failure.message())));
    chain.value().ifPresent(found -> findings.addAll(0, found));
    return new Diagnosis(failures(findings).isEmpty(), findings);
  }

  private static List<Finding> web2(Invocation call) {
    Web2Connection stores = Web2Connection.of(call);
    if (!stores.isSet()) {
      return List.of();
    }
    Web2Reading reading = Web2Reading.take(stores.plane());
    List<Finding> findings = new ArrayList<>();
    findings.add(store(call, "Redis", reading.redis()));
    findings.add(store(call, "MongoDB", reading.mongo()));
    if (reading.redis().reachable() && reading.mongo().reachable()) {
      reading
          .problem()
          .ifPresent(failure -> findings.add(Finding.fail("rules", failure.message())));
    }
    if (reading.drift() == Drift.Kind.NONE) {
      String held =
          Long.valueOf(0).equals(reading.revision())
              ? "no rules yet"
              : "revision " + reading.revision();
      findings.add(Finding.ok("drift", "None: both stores hold " + held + "."));
    }
    reading.warnings().forEach(warning -> findings.add(Finding.warn("drift", warning)));
    return findings;
  }

  private static Finding store(Invocation call, String name, StoreHealth store) {
    return store.reachable()
        ? Finding.ok(name, store.address() + " answers: " + store.detail() + ".")
        : Finding.fail(
            name, Target.explain(call, Failure.failed("unreachable", store.detail())).message());
  }

  private static List<String> failures(List<Finding> findings) {
    return findings.stream()
        .filter(finding -> finding.level() == Finding.Level.FAIL)
        .map(Finding::check)
        .distinct()
        .toList();
  }
}
