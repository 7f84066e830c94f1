package dev.ratectl.shell.commands.web2.caller;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.blocklist.BlockLists.Applied;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code caller block --file} and {@code caller unblock --list}, and their steps.
 *
 * @param blocked true if the list was applied, false if it was lifted
 * @param entries how many the list has afterwards
 * @param durable false while a lift is stored only in Redis
 */
record BlockListResult(
    String list,
    boolean blocked,
    int entries,
    int added,
    int removed,
    @Nullable Instant until,
    boolean changed,
    boolean wouldChange,
    boolean durable,
    boolean dryRun,
    @JsonIgnore boolean replaced)
    implements CommandResult {

  static BlockListResult block(
      Invocation call, Path file, Optional<String> givenName, @Nullable Duration duration) {
    Set<Subject> callers = CallerFile.read(call, file);
    String name = givenName.orElseGet(() -> BlockListNames.defaultFor(file, callers));
    BlockListAction action = BlockListAction.block(name, callers, duration);
    Web2Plane plane = plane(call);
    List<BlockListChange> planned = plane.blockLists().plan(action);
    for (BlockListChange change : planned) {
      String question =
          change.kind() == BlockListChange.Kind.REPLACED
              ? "Replace the list %s (%s)?"
                  .formatted(name, difference(change.added(), change.removed()))
              : "Block %s as the list %s?".formatted(entries(change.entries()), name);
      CallerBlockOptions.confirm(call, question, plane.blockWarnings(callers));
    }
    Applied applied = applyUnlessDryRun(call, planeForManyWrites(call), action, planned);
    call.console()
        .note("Gateways of version 1.0.0 ignore block lists. Upgrade any that still run.");
    return of(call, name, true, callers.size(), applied);
  }

  static BlockListResult lift(Invocation call, String givenName) {
    Web2Plane plane = plane(call);
    String name = givenName;
    List<BlockListChange> planned = plane.blockLists().plan(BlockListAction.lift(name));
    if (planned.isEmpty()) {
      List<BlockList> lists = plane.activeBlocks().lists();
      Optional<BlockList> meant = BlockListNames.find(lists, givenName);
      if (meant.isPresent()) {
        name = meant.get().name();
        planned = plane.blockLists().plan(BlockListAction.lift(name));
      } else if (!lists.isEmpty()) {
        call.console().warn("No list has that name. " + BlockListNames.describe(lists));
      }
    }
    for (BlockListChange change : planned) {
      CallerBlockOptions.confirm(
          call, "Lift the list %s, with %s?".formatted(name, entries(change.removed())), List.of());
    }
    // With nothing to lift, this still publishes a lift that an earlier attempt only committed.
    return of(
        call, name, false, 0, applyUnlessDryRun(call, plane, BlockListAction.lift(name), planned));
  }

  static Web2Plane plane(Invocation call) {
    return Web2Connection.of(call).announceTarget().plane();
  }

  /**
   * Writing many entries takes many calls, so each gets the whole timeout. Plan on {@link #plane}
   * first, because this one would count the start of the drivers as a store's delay.
   */
  static Web2Plane planeForManyWrites(Invocation call) {
    return Web2Connection.of(call).longRunningPlane();
  }

  static Applied applyUnlessDryRun(
      Invocation call, Web2Plane plane, BlockListAction action, List<BlockListChange> planned) {
    if (call.isDryRun()) {
      return new Applied(planned, null);
    }
    // The reason for blocking a key may well quote it.
    String reason = call.reason().map(call.console().secrets()::mask).orElse(null);
    Applied applied = plane.blockLists().apply(action, call.author(), reason);
    if (applied.warning() != null) {
      call.console().warn(applied.warning());
    }
    return applied;
  }

  static String entries(long count) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? "entry" : "entries");
  }

  @Override
  public void describe(TextOutput text) {
    String end = CallerBlockView.formatExpiry(until);
    if (!changed && !wouldChange) {
      text.paragraph(
          blocked
              ? "The list %s already has exactly these entries, so no change is needed."
                  .formatted(list)
              : "There is no block list %s.".formatted(list));
    } else if (!blocked) {
      text.paragraph(
          dryRun ? "Dry run: this would lift" : "Lifted",
          " the list ",
          list,
          ", with ",
          entries(removed),
          ".");
    } else if (replaced) {
      text.paragraph(
          dryRun ? "Dry run: this would replace" : "Replaced",
          " the list %s: %s. It %s %s until %s."
              .formatted(
                  list,
                  difference(added, removed),
                  dryRun ? "would block" : "blocks",
                  entries(entries),
                  end));
    } else {
      text.paragraph(
          dryRun ? "Dry run: this would block " : "Blocked ",
          "%s as the list %s, until %s.".formatted(entries(entries), list, end));
    }
  }

  private static BlockListResult of(
      Invocation call, String name, boolean blocked, int entries, Applied applied) {
    boolean dryRun = call.isDryRun();
    boolean durable = !dryRun && applied.warning() == null;
    if (applied.changes().isEmpty()) {
      return new BlockListResult(
          name, blocked, entries, 0, 0, null, false, false, durable, dryRun, false);
    }
    BlockListChange change = applied.changes().get(0);
    boolean replaced = change.kind() == BlockListChange.Kind.REPLACED;
    return new BlockListResult(
        name,
        blocked,
        entries,
        change.added(),
        change.removed(),
        change.until(),
        !dryRun,
        dryRun,
        durable,
        dryRun,
        replaced);
  }

  private static String difference(int added, int removed) {
    return String.format(Locale.ROOT, "%,d added, %,d removed", added, removed);
  }
}
