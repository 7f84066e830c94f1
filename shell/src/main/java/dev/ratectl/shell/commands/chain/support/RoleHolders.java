package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.offline.RoleHolderCheck;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Applies {@link RoleHolderCheck} to the address that a command gives a role to. */
public final class RoleHolders {
  private RoleHolders() {}

  /** Returns the check, after running the part of it that needs no node. */
  public static RoleHolderCheck checkAddress(Invocation call, Address holder, String role) {
    var limiters = new HashSet<Address>();
    for (Setting setting : List.of(Setting.PROGRAM_ID, Setting.LIMITER_PROGRAM_ID)) {
      ResolvedTarget.of(call).find(setting).flatMap(Address::tryParse).ifPresent(limiters::add);
    }
    var check = new RoleHolderCheck(limiters, holder, role);
    check.checkAddress();
    MultisigExport.findVault(call).ifPresent(check::checkIsNot);
    return check;
  }

  /** Checks the new holders in admin actions as far as that needs no node. */
  static List<RoleHolderCheck> checkAddresses(Invocation call, List<Action> actions) {
    var checks = new ArrayList<RoleHolderCheck>();
    for (Action action : actions) {
      if (action instanceof Action.SetGuardian role && role.guardian() != null) {
        checks.add(checkAddress(call, role.guardian(), "the guardian"));
      } else if (action instanceof Action.ProposeAdmin offer && offer.successor() != null) {
        checks.add(checkAddress(call, offer.successor(), "the admin"));
      }
    }
    return checks;
  }

  /** Checks the new holders in admin actions fully, and prints any warning. */
  static void checkAccounts(Invocation call, List<Action> actions) {
    for (RoleHolderCheck check : checkAddresses(call, actions)) {
      ReadCheck.beforeChange(() -> check.checkAccount(ChainConnection.of(call).rpc().reads()))
          .warning()
          .ifPresent(call.console()::warn);
    }
  }
}
