package dev.ratectl.shell.commands.web2.caller;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.blocklist.BlockListEntries;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Files;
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
    boolean dryRun,
    @JsonIgnore boolean replaced)
    implements CommandResult {

  static BlockListResult block(
      Invocation call, Path file, Optional<String> givenName, @Nullable Duration duration) {
    Set<Subject> callers = CallerFile.read(call, file);
    String name = givenName.orElseGet(() -> defaultName(file, callers));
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
    List<BlockListChange> changes = call.isDryRun() ? planned : apply(call, plane, action);
    call.console()
        .note("Gateways of version 1.0.0 ignore block lists. Upgrade any that still run.");
    return of(call, name, true, callers.size(), changes);
  }

  static BlockListResult lift(Invocation call, String name) {
    BlockListAction action = BlockListAction.lift(name);
    Web2Plane plane = plane(call);
    List<BlockListChange> planned = plane.blockLists().plan(action);
    for (BlockListChange change : planned) {
      CallerBlockOptions.confirm(
          call, "Lift the list %s, with %s?".formatted(name, entries(change.removed())), List.of());
    }
    if (planned.isEmpty()) {
      List<BlockList> others = plane.activeBlocks().lists();
      if (!others.isEmpty()) {
        call.console().warn("No list has that name. " + namesOf(others));
      }
    }
    // With nothing to lift, this still publishes a lift that an earlier attempt only committed.
    return of(call, name, false, 0, call.isDryRun() ? planned : apply(call, plane, action));
  }

  /** A large list takes many calls, so each of them gets the whole timeout. */
  static Web2Plane plane(Invocation call) {
    return Web2Connection.of(call).announceTarget().longRunningPlane();
  }

  static List<BlockListChange> apply(Invocation call, Web2Plane plane, BlockListAction action) {
    return plane.blockLists().apply(action, call.author(), call.reason().orElse(null));
  }

  static String entries(long count) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? "entry" : "entries");
  }

  static String namesOf(List<BlockList> lists) {
    return lists.isEmpty()
        ? "No block list is in effect."
        : lists.stream()
            .map(BlockList::name)
            .collect(joining(", ", "These lists are in effect: ", "."));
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
      Invocation call, String name, boolean blocked, int entries, List<BlockListChange> changes) {
    boolean dryRun = call.isDryRun();
    if (changes.isEmpty()) {
      return new BlockListResult(name, blocked, entries, 0, 0, null, false, false, dryRun, false);
    }
    BlockListChange change = changes.get(0);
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
        dryRun,
        replaced);
  }

  private static String difference(int added, int removed) {
    return String.format(Locale.ROOT, "%,d added, %,d removed", added, removed);
  }

  /** A pipe is named after its entries, or each list from a pipe would replace the one before. */
  private static String defaultName(Path file, Set<Subject> callers) {
    if (file.toString().equals("-") || file.endsWith("stdin") || !Files.isRegularFile(file)) {
      return "stdin-" + BlockListEntries.of(callers).digest().substring(0, 8);
    }
    try {
      return BlockList.checkName(
          file.getFileName()
              .toString()
              .replaceAll("[^\\p{L}\\p{M}\\p{N}_.-]+", "-")
              .replaceFirst("^[.-]+", ""));
    } catch (RulesException e) {
      throw CommandException.of(e).followedBy("Give one with --list.");
    }
  }
}
