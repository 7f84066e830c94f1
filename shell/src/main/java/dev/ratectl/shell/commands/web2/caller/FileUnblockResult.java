package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.blocklist.BlockLists;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentPlan;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;
import java.util.Set;

/**
 * The result of {@code caller unblock --file}, and its steps.
 *
 * @param entries how many the file has
 * @param singleBlocks how many of them had a single block, which is removed
 * @param stillBlockedBy the wider blocks that go on stopping some of them
 * @param durable false while a removal is stored only in Redis
 */
record FileUnblockResult(
    int entries,
    List<ReducedList> lists,
    int singleBlocks,
    List<CallerBlockView> stillBlockedBy,
    boolean changed,
    boolean wouldChange,
    boolean durable,
    boolean dryRun)
    implements CommandResult {
  /** A list that loses entries. With none left, it is lifted. */
  record ReducedList(String list, int removed, int entries) {}

  static FileUnblockResult apply(Invocation call, Set<Subject> callers) {
    Web2Plane plane = BlockListResult.plane(call);
    ActiveBlocks before = plane.activeBlocks();
    IncidentState state = before.complete();
    before.warnings().forEach(call.console()::warn);
    List<Incident> blocks =
        callers.stream().flatMap(caller -> state.covering(caller).stream()).distinct().toList();
    List<Subject> single = callers.stream().filter(caller -> state.on(caller).isPresent()).toList();
    boolean listed =
        blocks.stream()
            .filter(block -> block.list() != null || block.subject() instanceof Subject.Header)
            .anyMatch(block -> callers.contains(block.subject()));

    BlockListAction action = BlockListAction.unblock(callers);
    List<BlockListChange> changes = listed ? plane.blockLists().plan(action) : List.of();
    boolean changesAnything = !changes.isEmpty() || !single.isEmpty();
    boolean dryRun = call.isDryRun();
    boolean durable = !dryRun;
    if (changesAnything && !dryRun) {
      CallerBlockOptions.confirm(
          call,
          "Unblock the " + BlockListResult.entries(callers.size()) + " of this file?",
          List.of());
      Web2Plane writing = BlockListResult.planeForManyWrites(call);
      if (listed) {
        BlockLists.Applied applied =
            BlockListResult.applyUnlessDryRun(call, writing, action, changes);
        changes = applied.changes();
        durable = applied.warning() == null;
      }
      durable &= unblockEach(call, writing.incidents(), single, !changes.isEmpty());
    }
    List<ReducedList> reduced =
        changes.stream()
            .filter(change -> BlockList.headerNamed(change.list()) == null)
            .map(change -> new ReducedList(change.list(), change.removed(), change.entries()))
            .toList();
    int headerBlocks = changes.size() - reduced.size();
    return new FileUnblockResult(
        callers.size(),
        reduced,
        single.size() + headerBlocks,
        blocks.stream()
            .filter(block -> !callers.contains(block.subject()))
            .map(CallerBlockView::of)
            .toList(),
        changesAnything && !dryRun,
        changesAnything && dryRun,
        durable,
        dryRun);
  }

  @Override
  public void describe(TextOutput text) {
    String verb = dryRun ? "Dry run: this would remove " : "Removed ";
    for (ReducedList list : lists) {
      text.paragraph(
          verb,
          BlockListResult.entries(list.removed()),
          " from the list ",
          list.list(),
          ", leaving ",
          list.entries() == 0 ? "none" : BlockListResult.entries(list.entries()),
          ".");
    }
    if (singleBlocks > 0) {
      text.line(verb, singleBlocks, singleBlocks == 1 ? " single block." : " single blocks.");
    }
    if (!changed && !wouldChange) {
      text.paragraph("No entry of the file is in a list or has a single block.");
    }
    if (!stillBlockedBy.isEmpty()) {
      text.paragraph(
          Style.BAD.of("Wider blocks still stop some of these callers: "),
          CallerBlockView.summarise(stillBlockedBy),
          ".");
    }
  }

  /** Returns whether every change is durable. */
  private static boolean unblockEach(
      Invocation call, Incidents incidents, List<Subject> subjects, boolean listsChanged) {
    String warning = null;
    for (int done = 0; done < subjects.size(); done++) {
      call.console().progress("Unblocking", done, subjects.size());
      try {
        IncidentPlan plan = incidents.plan(Action.unblock(subjects.get(done)));
        // Each one also saves those before it to MongoDB, so only the last warning counts.
        warning = incidents.apply(plan, call.author(), call.reason().orElse(null)).warning();
      } catch (RulesException e) {
        throw CommandException.of(e)
            .at(subjects.get(done).toString())
            .followedBy(
                "Before that, %s%s of %s single blocks were removed. Run the command again to finish."
                    .formatted(
                        listsChanged ? "the lists were changed, and " : "", done, subjects.size()));
      }
    }
    if (warning != null) {
      call.console().warn(warning);
    }
    return warning == null;
  }
}
