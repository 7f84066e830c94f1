package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Caller;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Groups hits by rule and caller, exactly and in bounded memory. If the groups do not fit, it
 * splits the hits into several files by a hash of the caller, and groups each file by itself.
 * Databases call this Grace hashing.
 */
final class HitGrouper<G extends HitGrouper.Group> {
  private static final int PARTITIONS = 32;

  /** A hash table's entry with its key, apart from the characters of the caller's id. */
  private static final int BYTES_PER_KEY = 140;

  /** What is kept about the hits of one caller under one rule. */
  interface Group {
    void add(long millis);

    /** Returns its approximate size in memory. */
    long bytes();
  }

  interface Sink<G> {
    void accept(int rule, Caller caller, G group);
  }

  /** Comparable keys keep the hash table fast even if user ids are crafted to collide. */
  private record Key(int rule, Caller caller) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      return rule != other.rule
          ? Integer.compare(rule, other.rule)
          : caller.compareTo(other.caller);
    }
  }

  private final long maxBytes;
  private final IntFunction<G> newGroupForRule;
  private final Sink<G> sink;

  HitGrouper(long maxBytes, IntFunction<G> newGroupForRule, Sink<G> sink) {
    this.maxBytes = maxBytes;
    this.newGroupForRule = newGroupForRule;
    this.sink = sink;
  }

  /** Passes each complete group to the sink once, in no particular order. */
  void group(Spool<Hit> hits) {
    group(hits, 0);
  }

  private void group(Spool<Hit> hits, int depth) {
    if (groupInMemory(hits)) {
      return;
    }
    List<Spool<Hit>> partitions = new ArrayList<>();
    try {
      while (partitions.size() < PARTITIONS) {
        partitions.add(Hit.newSpool());
      }
      for (Hit hit : hits) {
        partitions.get(partitionOf(hit, depth)).add(hit);
      }
      for (Spool<Hit> partition : partitions) {
        group(partition, depth + 1);
      }
    } finally {
      partitions.forEach(Spool::close);
    }
  }

  /** Returns false, having passed nothing to the sink, if the groups do not fit. */
  private boolean groupInMemory(Spool<Hit> hits) {
    Map<Key, G> groups = new HashMap<>();
    long bytes = 0;
    for (Hit hit : hits) {
      Key key = new Key(hit.rule(), hit.caller());
      G group = groups.get(key);
      if (group == null) {
        group = newGroupForRule.apply(hit.rule());
        groups.put(key, group);
        bytes += BYTES_PER_KEY + 2L * hit.caller().id().length();
      } else {
        bytes -= group.bytes();
      }
      group.add(hit.millis());
      bytes += group.bytes();
      if (bytes > maxBytes && groups.size() > 1) {
        return false;
      }
    }
    groups.forEach((key, group) -> sink.accept(key.rule(), key.caller(), group));
    return true;
  }

  /** The hash differs at each depth, so callers that collide once are separated the next time. */
  private static int partitionOf(Hit hit, int depth) {
    long hash = mix(mix(depth + 1L) + hit.rule());
    for (String text : List.of(hit.caller().kind().name(), hit.caller().id())) {
      for (int i = 0; i < text.length(); i++) {
        hash = mix(hash + text.charAt(i));
      }
    }
    return Math.floorMod(hash, PARTITIONS);
  }

  private static long mix(long value) {
    long product = value * 0x9E37_79B9_7F4A_7C15L;
    return product ^ (product >>> 32);
  }
}
