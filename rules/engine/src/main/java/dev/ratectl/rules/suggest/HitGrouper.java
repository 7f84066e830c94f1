package dev.ratectl.rules.suggest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/**
 * Groups hits by rule and caller, exactly and in bounded memory. If the groups do not fit, it
 * splits the hits into several files by a hash of the caller, and groups each file by itself.
 * Databases call this Grace hashing.
 */
final class HitGrouper<G extends HitGrouper.Group> {
  private static final int PARTITIONS = 32;

  /** What is kept about the hits of one caller under one rule. */
  interface Group {
    void add(long millis);

    /** Returns its approximate size in memory. */
    long bytes();
  }

  private final long maxBytes;
  private final IntFunction<G> newGroupForRule;
  private final BiConsumer<CounterId, G> sink;

  HitGrouper(long maxBytes, IntFunction<G> newGroupForRule, BiConsumer<CounterId, G> sink) {
    this.maxBytes = maxBytes;
    this.newGroupForRule = newGroupForRule;
    this.sink = sink;
  }

  /** Passes each complete group to the sink once, in no particular order. */
  void group(RecordSpool<RuleHit> hits) {
    group(hits, 0);
  }

  private void group(RecordSpool<RuleHit> hits, int depth) {
    if (groupInMemory(hits)) {
      return;
    }
    List<RecordSpool<RuleHit>> partitions = new ArrayList<>();
    try {
      while (partitions.size() < PARTITIONS) {
        partitions.add(RuleHit.newSpool());
      }
      for (RuleHit hit : hits) {
        partitions.get(partitionOf(hit.counter(), depth)).add(hit);
      }
      for (RecordSpool<RuleHit> partition : partitions) {
        group(partition, depth + 1);
      }
    } finally {
      partitions.forEach(RecordSpool::close);
    }
  }

  /** Returns false, having passed nothing to the sink, if the groups do not fit. */
  private boolean groupInMemory(RecordSpool<RuleHit> hits) {
    Map<CounterId, G> groups = new HashMap<>();
    long bytes = 0;
    for (RuleHit hit : hits) {
      CounterId key = hit.counter();
      G group = groups.get(key);
      if (group == null) {
        group = newGroupForRule.apply(key.rule());
        groups.put(key, group);
        bytes += key.bytes();
      } else {
        bytes -= group.bytes();
      }
      group.add(hit.millis());
      bytes += group.bytes();
      if (bytes > maxBytes && groups.size() > 1) {
        return false;
      }
    }
    groups.forEach(sink);
    return true;
  }

  /** The hash differs at each depth, so callers that collide once are separated the next time. */
  private static int partitionOf(CounterId counter, int depth) {
    long hash = mix(mix(depth + 1L) + counter.rule());
    for (String text : List.of(counter.caller().kind().name(), counter.caller().id())) {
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
