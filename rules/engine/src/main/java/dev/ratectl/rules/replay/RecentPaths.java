package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.RequestPath;
import org.jspecify.annotations.Nullable;

/** Remembers recently normalised paths, because most of a log's requests go to few of them. */
final class RecentPaths {
  private static final int SLOTS = 2048;
  private static final int MAX_LENGTH = 128;

  private record Entry(String target, RequestPath path) {}

  private final @Nullable Entry[] entries = new Entry[SLOTS];

  RequestPath of(String target) {
    if (target.length() > MAX_LENGTH) {
      return RequestPath.of(target);
    }
    int slot = Math.floorMod(target.hashCode(), SLOTS);
    Entry entry = entries[slot];
    if (entry == null || !entry.target().equals(target)) {
      entry = new Entry(target, RequestPath.of(target));
      entries[slot] = entry;
    }
    return entry.path();
  }
}
