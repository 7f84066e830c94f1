package dev.ratectl.shell.commands.chain.config.file;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.sync.StateDiff;
import dev.ratectl.chain.sync.SyncPlanner;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;

/** {@code chain diff}. */
final class ChainDiffCommand implements Command {
  private static final long LAMPORTS_PER_SIGNATURE = 5_000;

  /**
   * The comparison, and what a sync would cost.
   *
   * @param transactions without the one that verifies a sync's read
   * @param feeLamports the base fees with one signer, including that transaction's
   * @param missesExtraBlocks whether the file lists wallets, and others were not looked for
   */
  record Compared(
      boolean different,
      @JsonUnwrapped StateDiffView view,
      int transactions,
      long feeLamports,
      long rentLamports,
      long slot,
      @JsonIgnore boolean missesExtraBlocks)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      view.describe(text);
      text.paragraph(
          different
              ? "The chain differs from the file in " + view.extent() + "."
              : "The chain matches the file.");
      view.describeEffect(text);
      if (transactions > 0) {
        text.field(
            "Fee to sync",
            Lamports.asSol(feeLamports),
            " plus any priority fee, for ",
            ChainFileCommands.count(transactions, "transaction"),
            " and a check that the node is current");
      }
      if (rentLamports > 0) {
        text.field("Rent to sync", Lamports.asSol(rentLamports), ", which is never refunded");
      }
      text.field("Read at", "slot ", slot);
      if (missesExtraBlocks) {
        text.field("Not checked", "blocked wallets that the file does not list; add --prune");
      }
      List<String> steps = view.diff().manualSteps();
      if (!steps.isEmpty()) {
        text.blank().paragraph(Style.BAD.of("A sync fails until each line marked ! is settled."));
        steps.forEach(text::paragraph);
      }
    }

    @Override
    public ExitCode exitCode() {
      return different ? ExitCode.DIFFERENT : ExitCode.DONE;
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("chain diff", "Show how the chain differs from a file")
        .detail(
            "Exits with 2 if there is a difference, and shows what a sync would cost. It needs no key and sends nothing. A pending offer of the admin role is always a difference, and a pause never is.")
        .detail(
            "Only --prune finds wallets that are blocked but not listed. It needs getProgramAccounts.")
        .with(ChainFileCommands.FILE, ChainFileCommands.PRUNE)
        .example("chain diff chain.yaml")
        .example("chain diff chain.yaml --prune");
  }

  @Override
  public CommandResult run(Invocation call) {
    SyncPlanner planner = ChainFileCommands.planner(call, ChainFileCommands.read(call).state());
    StateDiff diff = planner.diff();
    Plan plan = diff.plan();
    int transactions = plan == null ? 0 : plan.drafts().size();
    return new Compared(
        !diff.isEmpty(),
        StateDiffView.of(diff),
        transactions,
        transactions == 0 ? 0 : (transactions + 1) * LAMPORTS_PER_SIGNATURE,
        plan == null ? 0 : plan.rent(),
        ChainConnection.of(call).rpc().newestSlot(),
        planner.desired().blocked() != null && !planner.prune());
  }
}
