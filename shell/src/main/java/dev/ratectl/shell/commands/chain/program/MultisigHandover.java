package dev.ratectl.shell.commands.chain.program;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.AuthorityInstructions;
import dev.ratectl.chain.loader.AuthorityTransferPlan;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.offline.RoleHolderCheck;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.offline.SquadsVaultCheck;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.MultisigExport;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;
import java.util.Optional;

/**
 * What {@code program set-authority} does for an upgrade authority that is the vault of a Squads
 * multisig. The members' vote takes the place of the confirmation prompt.
 *
 * @param successor empty to make the program final
 */
record MultisigHandover(
    Invocation call, SquadsVault squads, Address program, Optional<RoleHolderCheck> successor) {

  MultisigExport export() {
    MultisigExport.refuseOptions(call, List.of(ChainConnection.COMPUTE_UNIT_PRICE));
    ChainConnection chain = ChainConnection.of(call);
    Optional<Address> holder = successor.map(RoleHolderCheck::holder);
    if (holder.filter(squads.vault()::equals).isPresent()) {
      throw CommandException.badInput(
          "The vault "
              + squads.vault()
              + " cannot hand the upgrade authority to itself. To give it the role, leave out --multisig.");
    }
    List<String> messages =
        squads.exportInstructions(
            List.of(new AuthorityInstructions(program, squads.vault()).handOver(holder)),
            chain.memo());
    MultisigExport.announce(
        call,
        squads,
        holder
            .map(key -> "transfer the upgrade authority of " + program + " to " + key)
            .orElse("remove the upgrade authority of " + program + " permanently"));
    if (!chain.hasUrl()) {
      call.console()
          .warn(
              "No node is configured, so nothing was checked. This change cannot be undone, so run it with --url before you propose it.");
    } else if (!checkOnChain(chain, holder)) {
      return MultisigExport.of(squads, List.of());
    }
    return MultisigExport.withImportNote(call, squads, messages);
  }

  /** Throws if the change would fail or do harm. Returns whether it is still needed. */
  private boolean checkOnChain(ChainConnection chain, Optional<Address> holder) {
    DeployedProgram deployed = DeployedProgram.require(chain.rpc(), program);
    if (deployed.authority().equals(holder)) {
      call.console()
          .warn(
              "There is nothing to propose, because the node shows the upgrade authority in that state at slot "
                  + chain.rpc().newestSlot()
                  + ". If the vault has only just been given the role, the node may lag, so run this again.");
      return false;
    }
    new SquadsVaultCheck(squads).requireUpgradeAuthority(deployed);
    MultisigExport.checkMultisigAccount(call, squads);
    BundledProgram bundled = call.get(ProgramCommands.NAME);
    AuthorityTransferPlan plan =
        bundled.planAuthorityTransfer(
            chain.sender(), DeployerKeys.of(squads.vault()), program, holder);
    successor.ifPresent(check -> checkSuccessor(chain, check));
    call.console()
        .preview(ProgramSetAuthorityCommand.AuthorityChange.of(chain, bundled, plan)::describe);
    return true;
  }

  private void checkSuccessor(ChainConnection chain, RoleHolderCheck check) {
    RoleHolderCheck.Finding finding = check.checkAccount(chain.rpc().reads());
    finding.warning().ifPresent(call.console()::warn);
    if (finding.isUnseen()) {
      call.console()
          .warn(
              check.holder()
                  + " has no key, and the node shows no account for it. That is right for an empty vault. Make sure that it is not a new multisig's own address, which can never sign.");
    } else {
      ProgramSetAuthorityCommand.noteIfNoAccount(call, check.holder());
    }
  }
}
