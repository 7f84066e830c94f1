package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.history.AdminHistoryEntry;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds changes that left out the admin-log account, as a thief's would, by comparing GlobalConfig
 * with the state that the history leads to.
 */
final class UnrecordedChanges {
  private UnrecordedChanges() {}

  /**
   * Returns a sentence for each value that is not what the history last set it to.
   *
   * @param entries the newest actions, newest first and without holes
   */
  static List<String> find(GlobalConfig actual, List<AdminHistoryEntry> entries) {
    // Starting from the present state means that a value which no action sets always agrees.
    GlobalConfig expected = actual;
    for (int index = entries.size() - 1; index >= 0; index--) {
      expected = replay(entries.get(index), expected, actual);
    }
    List<String> found = new ArrayList<>();
    if (expected.paused() != actual.paused()) {
      found.add(
          actual.paused()
              ? "The chain is paused now, but its history leaves it running."
              : "The chain is running now, but its history leaves it paused.");
    }
    if (!expected.limits().equals(actual.limits())) {
      found.add(
          "The chain's limits are not the last ones in its history. It now allows "
              + actual.limits().inEffect()
              + ".");
    }
    compareRole("admin", expected.admin(), actual.admin(), found);
    compareRole("guardian", expected.guardian(), actual.guardian(), found);
    compareRole("proposed admin", expected.pendingAdmin(), actual.pendingAdmin(), found);
    return found;
  }

  private static GlobalConfig replay(
      AdminHistoryEntry entry, GlobalConfig before, GlobalConfig actual) {
    Action action = entry.action();
    if (action == null) {
      // A toggle may have gone either way.
      return before.withPaused(actual.paused());
    }
    if (action instanceof Action.Initialize init) {
      return before
          .withLimits(init.limits())
          .withPaused(false)
          .withRoles(entry.signer(), null, null);
    }
    if (action instanceof Action.AcceptAdmin) {
      // It succeeded, so its signer had been proposed, even if that is not among the entries.
      return before.withRoles(entry.signer(), before.guardian(), null);
    }
    return action.applyTo(before, entry.signer());
  }

  private static void compareRole(
      String role, @Nullable Address expected, @Nullable Address actual, List<String> found) {
    if (!Objects.equals(expected, actual)) {
      found.add(
          "The chain's %s is now %s, but by its history it should be %s."
              .formatted(
                  role, Objects.toString(actual, "nobody"), Objects.toString(expected, "nobody")));
    }
  }
}
