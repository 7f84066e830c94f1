package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Applied;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code caller block} and {@code caller unblock} for one caller, and the steps that
 * they share.
 *
 * @param blocked true for a block, false for an unblock
 * @param durable false while the change is stored only in Redis
 * @param stillBlockedBy after an unblock, the wider blocks and list entries that still stop the
 *     caller
 */
record CallerBlockChange(
    String caller,
    boolean blocked,
    @Nullable Instant until,
    boolean changed,
    boolean wouldChange,
    boolean durable,
    boolean dryRun,
    List<CallerBlockView> stillBlockedBy)
    implements CommandResult {
  static CallerBlockChange apply(Invocation call, Action action) {
    Web2Connection web2 = Web2Connection.of(call).announceTarget();
    Incidents incidents = web2.plane().incidents();
    IncidentPlan plan = incidents.plan(action);
    String caller = action.subject().toString();
    if (plan.changes()) {
      CallerBlockOptions.confirm(
          call,
          (action.active() ? "Block " : "Unblock ") + caller + "?",
          action.active() ? web2.plane().blockWarnings(List.of(action.subject())) : List.of());
    }
    if (call.isDryRun()) {
      Instant until =
          action.duration() == null
              ? null
              : plan.before().now().truncatedTo(ChronoUnit.MILLIS).plus(action.duration());
      return new CallerBlockChange(
          caller,
          action.active(),
          until,
          false,
          plan.changes(),
          false,
          true,
          remainingBlocks(call, action, null));
    }
    Applied applied = incidents.apply(plan, call.author(), call.reason().orElse(null));
    if (applied.warning() != null) {
      call.console().warn(applied.warning());
    }
    return new CallerBlockChange(
        caller,
        action.active(),
        applied.until(),
        applied.changed(),
        false,
        applied.warning() == null,
        false,
        remainingBlocks(call, action, applied.warning()));
  }

  @Override
  public void describe(TextOutput text) {
    if (!stillBlockedBy.isEmpty()) {
      describeRemainingBlocks(text);
    } else if (!changed && !wouldChange) {
      text.line(blocked ? "There is already a block on " : "There is no block on ", caller, ".");
    } else if (blocked) {
      text.line(
          dryRun ? "Dry run: this would block " : "Blocked ",
          caller,
          " until ",
          CallerBlockView.formatExpiry(until),
          ".");
    } else {
      text.line(dryRun ? "Dry run: this would unblock " : "Unblocked ", caller, ".");
    }
  }

  private void describeRemainingBlocks(TextOutput text) {
    text.paragraph(
        changed
            ? "Removed the block on "
            : wouldChange
                ? "Dry run: this would remove the block on "
                : "There is no single block on ",
        caller,
        ", but ",
        Style.BAD.of(wouldChange ? "it would still be blocked" : "it is still blocked"),
        " by ",
        CallerBlockView.summarise(stillBlockedBy),
        ".");
    stillBlockedBy.stream()
        .map(CallerBlockView::list)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(
            list ->
                text.paragraph(
                    "To remove an entry from its list, give it to `caller unblock --file`. To lift the whole list, run `caller unblock --list ",
                    list,
                    "`."));
  }

  private static List<CallerBlockView> remainingBlocks(
      Invocation call, Action action, @Nullable String warned) {
    return action.active() ? List.of() : blocksLeftOn(call, action.subject(), warned);
  }

  /**
   * Removing a block does not remove a wider one, an entry of a list, or the narrower blocks inside
   * it. This warns of them all, and returns the first two kinds.
   */
  static List<CallerBlockView> blocksLeftOn(
      Invocation call, Subject lifted, @Nullable String warned) {
    try {
      ActiveBlocks blocks = Web2Connection.of(call).plane().activeBlocks();
      List<CallerBlockView> covering =
          blocks.covering(lifted).stream()
              .filter(block -> block.list() != null || !block.subject().equals(lifted))
              .map(CallerBlockView::of)
              .toList();
      if (lifted instanceof Subject.Network network) {
        Stream<CallerBlockView> inside =
            blocks.inside(network.block()).stream().map(CallerBlockView::of);
        List<CallerBlockView> overlapping = Stream.concat(covering.stream(), inside).toList();
        if (!overlapping.isEmpty()) {
          call.console()
              .warn(
                  "These overlapping blocks remain in effect: "
                      + CallerBlockView.summarise(overlapping)
                      + ".");
        }
      }
      // The unblock's own warning has already said that MongoDB is unreachable.
      blocks.warnings().stream()
          .skip(warned != null && blocks.incidents().warning().isPresent() ? 1 : 0)
          .forEach(call.console()::warn);
      return covering;
    } catch (RulesException e) {
      call.console().warn("Other blocks on this caller could not be checked. " + e.getMessage());
      return List.of();
    }
  }
}
