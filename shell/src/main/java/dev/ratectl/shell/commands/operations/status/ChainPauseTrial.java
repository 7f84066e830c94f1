package dev.ratectl.shell.commands.operations.status;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.send.Execution;
import dev.ratectl.chain.send.TransactionUrgency;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.FallibleTask;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Simulates a pause on chain, while the other checks run. It alone decides whether a pause would
 * work, because those checks also fail for what a pause does not need, and miss some of what it
 * does.
 */
final class ChainPauseTrial {
  private static final String NAME = "chain pause";

  /** The checks whose failure says best why the trial failed. */
  private static final List<String> CAUSES = List.of("program", "config", "key", "balance");

  private final List<Signer> keys;
  private final FallibleTask<Execution> simulation;

  ChainPauseTrial(ChainConnection chain, Signer signer, Signer feePayer) {
    keys = List.of(signer, feePayer);
    simulation = FallibleTask.start(() -> simulate(chain, new Actor(signer, feePayer, null)));
  }

  private static Execution simulate(ChainConnection chain, Actor actor) {
    if (Stream.of(actor.authority(), actor.feePayer()).anyMatch(Address.class::isInstance)) {
      throw CommandException.badInput(
          "An address cannot sign, so --keypair and --fee-payer must both be keys.");
    }
    Plan plan = new Admin(chain.limiter()).plan(List.of(new Action.SetPaused(true)), actor);
    return chain.sender().withUrgency(TransactionUrgency.IMMEDIATE).simulate(plan.drafts().get(0));
  }

  /** Waits for the trial, and adds its failure to the findings unless they already explain it. */
  PlaneFindings conclude(List<DoctorFinding> findings, @Nullable Boolean paused) {
    CommandException failure = simulation.failure().orElse(null);
    if (failure == null) {
      String caveat =
          keys.stream().anyMatch(ExternalSigner.class::isInstance)
              ? " Signing is untested, because the signer was asked only for its public key."
              : "";
      return new PlaneFindings(findings, PauseReadiness.yes(paused, "chain", caveat));
    }
    List<String> causes =
        DoctorFinding.failedChecks(findings).stream().filter(CAUSES::contains).toList();
    if (!causes.isEmpty()) {
      return new PlaneFindings(findings, PauseReadiness.no(paused, causes));
    }
    List<DoctorFinding> all = new ArrayList<>(findings);
    all.add(DoctorFinding.fail(NAME, "A simulated pause failed. " + failure.message()));
    return new PlaneFindings(all, PauseReadiness.no(paused, List.of(NAME)));
  }
}
