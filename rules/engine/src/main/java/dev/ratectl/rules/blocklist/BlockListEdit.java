package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Subject;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works out the next catalogue from the newest one. It writes nothing. */
final class BlockListEdit {
  private final BlockListCatalogue base;
  private final Function<BlockList, BlockListEntries> reader;
  private final Instant now;
  private final String author;
  private final @Nullable String reason;
  private final Map<String, BlockList> lists = new TreeMap<>();
  private final Map<BlockList, BlockListEntries> written = new HashMap<>();
  private final List<BlockListChange> changes = new ArrayList<>();

  BlockListEdit(
      BlockListCatalogue base,
      Function<BlockList, BlockListEntries> reader,
      Instant now,
      String author,
      @Nullable String reason) {
    this.base = base;
    this.reader = reader;
    this.now = now;
    this.author = author;
    this.reason = reason;
    base.activeAt(now).forEach(list -> lists.put(list.name(), list));
  }

  void put(String name, BlockListEntries entries, @Nullable Duration duration) {
    BlockList old = lists.get(name);
    boolean same = old != null && old.digest().equals(entries.digest());
    if (old != null && same && old.until() == null && duration == null) {
      // Storing the entries again repairs a list that a store has lost.
      written.put(old, entries);
      return;
    }
    int size = entries.size();
    int kept = old == null ? 0 : same ? size : reader.apply(old).countShared(entries);
    Instant until = duration == null ? null : now.plusMillis(duration.toMillis());
    write(
        new BlockList(
            name, size, entries.digest(), entries.text().length(), until, author, now, reason),
        entries);
    record(
        old == null ? BlockListChange.Kind.APPLIED : BlockListChange.Kind.REPLACED,
        name,
        size - kept,
        old == null ? 0 : old.entries() - kept);
    checkLimits();
  }

  void lift(String name) {
    BlockList old = lists.remove(name);
    if (old != null) {
      record(BlockListChange.Kind.LIFTED, name, 0, old.entries());
    }
  }

  /** A list that loses some of its entries keeps its author, its reason and its end. */
  void remove(Collection<Subject> subjects) {
    for (BlockList old : List.copyOf(lists.values())) {
      BlockListEntries rest = reader.apply(old).without(subjects);
      if (rest.size() == 0) {
        lift(old.name());
      } else if (rest.size() < old.entries()) {
        write(
            new BlockList(
                old.name(),
                rest.size(),
                rest.digest(),
                rest.text().length(),
                old.until(),
                old.author(),
                old.time(),
                old.reason()),
            rest);
        record(BlockListChange.Kind.REDUCED, old.name(), 0, old.entries() - rest.size());
      }
    }
  }

  List<BlockListChange> changes() {
    return List.copyOf(changes);
  }

  /** Returns the entries that must be stored before the catalogue is. */
  Map<BlockList, BlockListEntries> written() {
    return written;
  }

  /** Returns the catalogue to commit after this one, which is the newest that MongoDB has. */
  BlockListCatalogue resultAfter(BlockListCatalogue inMongo) {
    return result(Math.max(base.sequence() + 1, now.toEpochMilli()), base.supersedes(inMongo));
  }

  /**
   * Returns the catalogue for Redis alone. Redis may hold an old snapshot, so it gets the lowest
   * sequence that is possible, and overrides no change that was committed after the base.
   */
  BlockListCatalogue resultWithoutMongo() {
    return result(base.sequence() + 1, true);
  }

  private BlockListCatalogue result(long sequence, boolean mongoMayLackBase) {
    List<BlockListChange> unrecorded =
        new ArrayList<>(mongoMayLackBase ? base.changes() : List.of());
    unrecorded.addAll(changes);
    return changes.isEmpty()
        ? base
        : new BlockListCatalogue(sequence, List.copyOf(lists.values()), unrecorded);
  }

  private void write(BlockList list, BlockListEntries entries) {
    lists.put(list.name(), list);
    written.put(list, entries);
  }

  private void record(BlockListChange.Kind kind, String name, int added, int removed) {
    BlockList list = lists.get(name);
    int entries = list == null ? 0 : list.entries();
    Instant until = list == null ? null : list.until();
    changes.add(
        new BlockListChange(kind, name, entries, added, removed, until, author, now, reason));
  }

  private void checkLimits() {
    List<BlockList> named = lists.values().stream().filter(list -> !list.isSingleBlock()).toList();
    if (lists.size() - named.size() > BlockLists.MAX_HEADER_BLOCKS) {
      throw RulesException.badInput(
          "A namespace may have %s single blocks of headers. Nothing changed. Remove one with `caller unblock --header`, or block many as one list with `caller block --file`."
              .formatted(BlockLists.MAX_HEADER_BLOCKS));
    }
    int total = named.stream().mapToInt(BlockList::entries).sum();
    if (named.size() > BlockLists.MAX_LISTS || total > BlockLists.MAX_ENTRIES) {
      throw RulesException.badInput(
          String.format(
              Locale.ROOT,
              "A namespace may have %d block lists with %,d entries in all, and this would make %d with %,d. Nothing changed. See `caller blocked`, and lift a list with `caller unblock --list NAME`.",
              BlockLists.MAX_LISTS,
              BlockLists.MAX_ENTRIES,
              named.size(),
              total));
    }
  }
}
