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
  private static final String LIST_NEEDS_MONGO =
      "A list cannot be applied without MongoDB, but `caller block --ip` and `pause` work without it.";
  private static final String HEADER_NEEDS_MONGO =
      "A header cannot be blocked without MongoDB. Revoke the key in your application, or find its addresses and users with `violations`: `caller block --ip` and `--user` work without MongoDB.";

  private final Consumer<BlockListEdit> steps;
  private final @Nullable String mongoAdvice;

  private BlockListAction(@Nullable String mongoAdvice, Consumer<BlockListEdit> steps) {
    this.mongoAdvice = mongoAdvice;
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
    return new BlockListAction(LIST_NEEDS_MONGO, edit -> edit.put(name, entries, duration));
  }

  /** Blocks one value of a header, in place of any single block that it has. */
  public static BlockListAction blockHeader(Subject.Header header, @Nullable Duration duration) {
    Action.checkDuration(duration);
    BlockListEntries entry = BlockListEntries.of(List.of(header));
    return new BlockListAction(HEADER_NEEDS_MONGO, edit -> edit.put(header.id(), entry, duration));
  }

  /** Removes a header's single block. An entry of a list stays. */
  public static BlockListAction unblockHeader(Subject.Header header) {
    return lift(header.id());
  }

  public static BlockListAction lift(String name) {
    return new BlockListAction(null, edit -> edit.lift(name));
  }

  /** Removes exactly these entries from every list. A wider or narrower network stays. */
  public static BlockListAction unblock(Collection<Subject> subjects) {
    return new BlockListAction(null, edit -> edit.remove(subjects));
  }

  boolean onlyRemoves() {
    return mongoAdvice == null;
  }

  /** Returns what to do instead while MongoDB is unreachable, or null if Redis is enough. */
  @Nullable String mongoAdvice() {
    return mongoAdvice;
  }

  void applyTo(BlockListEdit edit) {
    steps.accept(edit);
  }
}
