package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A change to the block lists that an operator requests. Creating one checks it, without I/O. */
public final class BlockListAction {
  private final Consumer<BlockListEdit> steps;
  private final boolean onlyRemoves;

  private BlockListAction(boolean onlyRemoves, Consumer<BlockListEdit> steps) {
    this.onlyRemoves = onlyRemoves;
    this.steps = steps;
  }

  /** Applies a list, in place of any that has the name. Without a duration, it has no end. */
  public static BlockListAction block(
      String name, Collection<Subject> subjects, @Nullable Duration duration) {
    var unused = BlockList.checkName(name);
    Action.checkDuration(duration);
    BlockListEntries entries = BlockListEntries.of(subjects);
    if (entries.size() == 0 || entries.text().length() > BlockListEntries.MAX_BYTES) {
      throw RulesException.badInput(
          entries.size() == 0
              ? "A block list needs at least one entry."
              : "The entries of one list may take up to 12 MB, and these take more. Split the list.");
    }
    return new BlockListAction(false, edit -> edit.put(name, entries, duration));
  }

  /** Blocks one value of a header, in place of any single block that it has. */
  public static BlockListAction blockHeader(Subject.Header header, @Nullable Duration duration) {
    Action.checkDuration(duration);
    BlockListEntries entry = BlockListEntries.of(List.of(header));
    return new BlockListAction(false, edit -> edit.put(header.id(), entry, duration));
  }

  /** Removes a header's single block. An entry of a list stays. */
  public static BlockListAction unblockHeader(Subject.Header header) {
    return lift(header.id());
  }

  public static BlockListAction lift(String name) {
    return new BlockListAction(true, edit -> edit.lift(name));
  }

  /** Removes exactly these entries from every list. A wider or narrower network stays. */
  public static BlockListAction unblock(Collection<Subject> subjects) {
    return new BlockListAction(true, edit -> edit.remove(subjects));
  }

  boolean onlyRemoves() {
    return onlyRemoves;
  }

  void applyTo(BlockListEdit edit) {
    steps.accept(edit);
  }
}
