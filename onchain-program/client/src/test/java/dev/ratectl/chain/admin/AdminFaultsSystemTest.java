package dev.ratectl.chain.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.testing.AdminFaultRuns;
import dev.ratectl.chain.testing.AdminFaultRuns.Outcome;
import dev.ratectl.chain.testing.AdminFaultRuns.Run;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdminFaultsSystemTest {
  @Test
  void behindLaggingNodesSuccessMeansTheStateIsAsAskedAndFailureThatNothingChanged() {
    List<Run> runs = AdminFaultRuns.run(500, 20);

    assertThat(runs).hasSize(500).allMatch(Run::truthful);
    assertThat(runs)
        .as("runs that a stale read would have ended too early")
        .anyMatch(run -> run.misled() && run.outcome() == Outcome.EXIT_0);
    assertThat(runs)
        .as("runs that did not succeed")
        .anyMatch(run -> run.outcome() != Outcome.EXIT_0);
  }
}
