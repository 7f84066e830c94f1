package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.offline.RoleHolderCheck;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Invocation;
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
    OfflineSigning.findVault(call).ifPresent(check::checkIsNot);
    return check;
  }

  /** Runs the rest of the check, and prints its warning. */
  public static void checkAccount(Invocation call, RoleHolderCheck check) {
    check.checkAccount(ChainConnection.of(call).rpc().reads()).ifPresent(call.console()::warn);
  }
}
