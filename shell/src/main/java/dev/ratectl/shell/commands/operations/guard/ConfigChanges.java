package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.shell.commands.operations.guard.GuardEvent.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Describes what differs between two readings of GlobalConfig. */
final class ConfigChanges {
  private ConfigChanges() {}

  static GuardEvent pause(boolean paused) {
    String message =
        paused
            ? "Someone else paused the chain plane. `audit` may show who."
            : "Someone resumed the chain plane. `audit` may show who. The guard counts from zero.";
    return GuardEvent.of(paused ? Kind.PAUSED_BY_OTHER : Kind.RESUMED, GuardedChain.ID, message);
  }

  static List<GuardEvent> roles(GlobalConfig before, GlobalConfig after) {
    List<GuardEvent> changes = new ArrayList<>();
    addRole(changes, "admin", "admin", before.admin(), after.admin());
    addRole(changes, "guardian", "guardian", before.guardian(), after.guardian());
    addRole(changes, "pendingAdmin", "proposed admin", before.pendingAdmin(), after.pendingAdmin());
    return changes;
  }

  private static void addRole(
      List<GuardEvent> changes,
      String field,
      String role,
      @Nullable Address from,
      @Nullable Address to) {
    if (Objects.equals(from, to)) {
      return;
    }
    String message =
        "The %s on chain changed from %s to %s. If you did not expect that, a key may be stolen."
            .formatted(role, Objects.toString(from, "nobody"), Objects.toString(to, "nobody"));
    changes.add(
        GuardEvent.of(Kind.ROLE_CHANGED, GuardedChain.ID, message)
            .with("role", field)
            .with("from", from == null ? null : from.toString())
            .with("to", to == null ? null : to.toString()));
  }
}
