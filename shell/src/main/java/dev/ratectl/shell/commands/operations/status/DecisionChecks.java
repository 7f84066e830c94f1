package dev.ratectl.shell.commands.operations.status;

import dev.ratectl.rules.counter.RecentScriptErrors;
import dev.ratectl.rules.counter.ScriptHealth;
import dev.ratectl.rules.plane.StoreHealth;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.text.Durations;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/**
 * What {@code doctor} learns from having Redis make test decisions.
 *
 * @param redis as it is known afterwards, since only a decision reveals sharding behind one address
 */
record DecisionChecks(ScriptHealth script, StoreHealth redis) {
  static final String NAME = "decisions";

  static DecisionChecks run(Web2Plane plane) {
    ScriptHealth script = plane.callers().checkScript();
    return new DecisionChecks(script, plane.health().redis());
  }

  List<DoctorFinding> findings() {
    List<DoctorFinding> findings = new ArrayList<>();
    if (script.now().isEmpty()) {
      findings.add(DoctorFinding.ok(NAME, "Redis made test decisions with each algorithm."));
    }
    script.now().forEach(error -> findings.add(DoctorFinding.fail(NAME, error.message())));
    script.recent().stream()
        .filter(seen -> script.now().stream().noneMatch(now -> now.kind() == seen.error().kind()))
        .forEach(seen -> findings.add(DoctorFinding.warn(NAME, describe(seen))));
    return findings;
  }

  private static String describe(RecentScriptErrors.Seen seen) {
    return "A gateway or an application last got this error %s ago. %s"
        .formatted(
            Durations.format(seen.age().plusMillis(999).truncatedTo(ChronoUnit.SECONDS)),
            seen.error().message());
  }
}
