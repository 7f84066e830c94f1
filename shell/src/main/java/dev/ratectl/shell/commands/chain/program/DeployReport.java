package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.chain.send.Lamports.asSol;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.DeployCost;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.shell.framework.output.TextOutput;
import org.jspecify.annotations.Nullable;

/**
 * Describes a deployment and its cost, before or after it is sent.
 *
 * @param previousHash the hash of the code that was deployed before
 * @param resumed whether part of the image was uploaded by an earlier run
 */
record DeployReport(
    String name,
    String programId,
    DeployPlan.Kind action,
    String hash,
    @Nullable String previousHash,
    @Nullable String upgradeAuthority,
    String buffer,
    boolean resumed,
    DeployCost cost) {

  static DeployReport of(BundledProgram bundled, DeployPlan plan, Address signer) {
    Address authority =
        plan.existingProgram().isEmpty()
            ? signer
            : plan.existingProgram().flatMap(DeployedProgram::authority).orElse(null);
    return new DeployReport(
        bundled.toString(),
        plan.program().toString(),
        plan.kind(),
        bundled.image().hash(),
        plan.existingProgram().map(program -> program.image().hash()).orElse(null),
        authority == null ? null : authority.toString(),
        plan.buffer().address().toString(),
        plan.buffer().isOpen(),
        plan.cost());
  }

  /** The action as a verb phrase, which can follow "would" or appear in a confirmation prompt. */
  String actionPhrase() {
    return switch (action) {
      case NOTHING -> "close the leftover buffer";
      case DEPLOY -> "deploy " + name + " at " + programId;
      case UPGRADE -> "upgrade " + programId + " to the bundled " + name;
      case STAGE -> "stage the bundled " + name + " as an upgrade of " + programId;
    };
  }

  void describeCost(TextOutput text) {
    text.field("Program", programId).field("Upgrade authority", upgradeAuthority);
    if (previousHash != null) {
      text.field("Current code", previousHash);
    }
    text.field("New code", hash);
    text.field("Rent", asSol(cost.rent()), cost.rent() > 0 ? ", which stays in the program" : "");
    if (cost.deposit() > 0) {
      text.field(
          "Deposit",
          asSol(cost.deposit()),
          ", which is refunded ",
          action == DeployPlan.Kind.STAGE
              ? "when the upgrade authority uses or closes the buffer"
              : "by the last transaction");
    }
    String transactions = cost.transactions() == 1 ? " transaction" : " transactions";
    text.field(
        "Fees",
        asSol(cost.fees()),
        " for ",
        cost.transactions(),
        transactions,
        ", plus priority fees");
    text.field(
        "Balance needed", asSol(cost.needed()), ", and the payer has ", asSol(cost.balance()));
    if (resumed) {
      text.field("Open upload", buffer, ", whose deposit is reused");
    }
  }

  void describeOutcome(TextOutput text) {
    switch (action) {
      case NOTHING -> text.paragraph(programId, " already runs the bundled ", name, ".");
      case DEPLOY -> text.paragraph("Deployed ", name, " at ", programId, ".");
      case UPGRADE -> text.paragraph("Upgraded ", programId, " to the bundled ", name, ".");
      case STAGE -> {
        text.paragraph(
            "The upgrade is staged. It takes effect when the upgrade authority sends an"
                + " Upgrade instruction with this buffer.");
        text.field("Program", programId)
            .field("Buffer", buffer)
            .field("Upgrade authority", upgradeAuthority);
      }
    }
  }
}
