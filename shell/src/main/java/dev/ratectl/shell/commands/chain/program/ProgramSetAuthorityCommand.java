package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.shell.commands.chain.program.ProgramCommands.NAME;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.AuthorityTransferPlan;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.offline.RoleHolderCheck;
import dev.ratectl.chain.offline.RoleHolderCheck.Finding;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.MultisigExport;
import dev.ratectl.shell.commands.chain.support.ReadCheck;
import dev.ratectl.shell.commands.chain.support.RoleHolders;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code program set-authority}. */
final class ProgramSetAuthorityCommand implements Command {
  private static final Option<String> KEY =
      Option.argument(
              "KEY",
              Setting.KEYPAIR.option().valueType(),
              "The new upgrade authority: an address, such as a multisig's vault, or a key file")
          .optional();
  private static final Option<Boolean> FINAL =
      Option.flag("final", "Remove the upgrade authority, so that the code can never change");

  /**
   * The upgrade authority before and after the change, with what the operator should know about the
   * program.
   */
  record AuthorityChange(
      String programId,
      @Nullable String previousAuthority,
      @Nullable String upgradeAuthority,
      @Nullable String admin,
      boolean matches) {
    static AuthorityChange of(
        ChainConnection chain, BundledProgram bundled, AuthorityTransferPlan plan) {
      DeployedProgram program = plan.program();
      return new AuthorityChange(
          program.id().toString(),
          toStringOrNull(program.authority()),
          toStringOrNull(plan.successor()),
          toStringOrNull(BundledProgram.adminOf(chain.sender(), program.id())),
          program.image().sameCodeAs(bundled.image()));
    }

    void describe(TextOutput text) {
      text.field("Program", programId);
      text.field("Code", matches ? "the bundled image" : Style.WARN.of("not the bundled image"));
      text.field("Authority before", previousAuthority == null ? "none" : previousAuthority);
      text.field(
          "Authority after",
          upgradeAuthority == null ? "none: the code can never change" : upgradeAuthority);
      if (admin != null) {
        text.field(
            "Admin",
            admin,
            upgradeAuthority == null ? ", whose role cannot be reclaimed if its key is lost" : "");
      }
    }
  }

  private record CheckedTransfer(AuthorityTransferPlan transfer, Optional<Finding> holder) {
    /** A stale read must neither skip the transfer, nor let an unseen multisig lock the program. */
    boolean needsCurrentRead() {
      return transfer.draft().isEmpty() || holder.filter(Finding::isUnseen).isPresent();
    }
  }

  record SetAuthorityResult(
      boolean changed,
      @Nullable String signature,
      boolean dryRun,
      long feeLamports,
      @JsonUnwrapped AuthorityChange terms,
      @Nullable ReadCheck readCheck)
      implements ChainChangeResult {
    @Override
    public void describe(TextOutput text) {
      if (changed) {
        text.line("Changed the upgrade authority.");
      } else if (Objects.equals(terms.previousAuthority(), terms.upgradeAuthority())) {
        text.line("The upgrade authority is already in that state.");
      } else {
        text.line("Dry run: this would change the upgrade authority. Nothing was sent.");
      }
      terms.describe(text);
      ReadCheck.describe(text, readCheck, feeLamports);
      if (signature != null) {
        text.signature(signature);
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "program set-authority", "Transfer or permanently remove the upgrade authority")
        .detail(
            "The new authority does not sign, so check its address: you cannot undo the"
                + " transfer. The upgrade authority can replace the code and reclaim the admin"
                + " role. --final removes both powers permanently, and is refused before `chain"
                + " init`.")
        .detail(
            "If the authority is a Squads vault, --multisig makes the same checks, and prints the change as a message to import. It needs no key.")
        .with(
            KEY,
            FINAL,
            NAME,
            ChainConnection.COMPUTE_UNIT_PRICE,
            MultisigExport.MULTISIG,
            MultisigExport.VAULT_INDEX)
        .example("program set-authority --final --dry-run");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (call.has(KEY) == call.has(FINAL)) {
      throw CommandException.badInput("Give either the new authority's KEY or --final.");
    }
    ChainConnection chain = ChainConnection.forSending(call);
    Optional<Address> successor = call.find(KEY).map(chain::addressOf);
    BundledProgram bundled = call.get(NAME);
    Address program = ProgramCommands.programId(call);
    Optional<RoleHolderCheck> holderCheck =
        successor.map(key -> RoleHolders.checkAddress(call, key, "the upgrade authority"));
    Optional<SquadsVault> squads = MultisigExport.findVault(call);
    if (squads.isPresent()) {
      return new MultisigHandover(call, squads.get(), program, holderCheck).export();
    }
    var deployer = UploadKeyFile.addIfPresent(call, ProgramCommands.deployer(chain));
    chain.announceTarget();
    ReadCheck.Planned<CheckedTransfer> planned =
        ReadCheck.plan(
            call,
            () ->
                new CheckedTransfer(
                    bundled.planAuthorityTransfer(chain.sender(), deployer, program, successor),
                    holderCheck.map(check -> check.checkAccount(chain.rpc().reads()))),
            CheckedTransfer::needsCurrentRead);
    AuthorityTransferPlan transferPlan = planned.plan().transfer();
    planned.plan().holder().flatMap(Finding::warning).ifPresent(call.console()::warn);
    var terms = AuthorityChange.of(chain, bundled, transferPlan);
    if (transferPlan.draft().isEmpty()) {
      return new SetAuthorityResult(
          false, null, call.isDryRun(), planned.fee(), terms, planned.check());
    }
    // A key that was loaded can evidently sign.
    call.find(KEY).flatMap(Address::tryParse).ifPresent(holder -> noteIfNoAccount(call, holder));
    Draft draft = transferPlan.draft().get().withMemo(call.reason().orElse(null));
    if (call.isDryRun()) {
      return new SetAuthorityResult(
          false, null, true, chain.sender().simulate(draft).fee(), terms, planned.check());
    }
    chain.confirm(
        successor
            .map(
                key ->
                    "Transfer the upgrade authority to "
                        + key
                        + "? You cannot undo this: only that address could transfer it back.")
            .orElse("Remove the upgrade authority permanently?"),
        terms::describe);
    var receipt = chain.sender().send(draft);
    return new SetAuthorityResult(
        true,
        receipt.signature().toString(),
        false,
        receipt.execution().fee() + planned.fee(),
        terms,
        planned.check());
  }

  static void noteIfNoAccount(Invocation call, Address holder) {
    if (ChainConnection.of(call).rpc().reads().balance(holder) == 0) {
      call.console()
          .note(
              holder
                  + " has no account on this cluster, so ratectl cannot confirm that it can sign. That is normal for a new wallet or an empty vault, but a wrong address locks the program permanently.");
    }
  }

  private static @Nullable String toStringOrNull(Optional<Address> address) {
    return address.map(Address::toString).orElse(null);
  }
}
