package dev.ratectl.chain.admin;

import dev.ratectl.chain.send.TransactionUrgency;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;

/**
 * Decides which actions must win a congested block.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ActionUrgency {
  private ActionUrgency() {}

  /** Actions are protective if they all stop an attacker, or keep a role from the wrong key. */
  public static TransactionUrgency of(List<Action> actions) {
    return actions.stream().allMatch(ActionUrgency::isProtective)
        ? TransactionUrgency.PROTECTIVE
        : TransactionUrgency.ROUTINE;
  }

  private static boolean isProtective(Action action) {
    return (action instanceof Action.SetPaused pause && pause.paused())
        || (action instanceof Action.SetBlocked block && block.blocked())
        || (action instanceof Action.SetGuardian role && role.guardian() == null)
        || (action instanceof Action.ProposeAdmin offer && offer.successor() == null)
        || action instanceof Action.ReclaimAdmin
        || action instanceof Action.Initialize;
  }
}
