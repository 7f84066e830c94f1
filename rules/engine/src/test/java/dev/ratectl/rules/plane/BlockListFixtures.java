package dev.ratectl.rules.plane;

import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Request;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Helpers for the tests of block lists. */
final class BlockListFixtures {
  private BlockListFixtures() {}

  static List<Subject> addresses(String... texts) {
    return Stream.of(texts).map(Subject::address).toList();
  }

  /** Returns this many addresses from 10.0.0.0 on. */
  static List<Subject> manyAddresses(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Subject.address("10." + (i >> 16) + "." + (i >> 8 & 255) + "." + (i & 255)))
        .toList();
  }

  static List<BlockListChange> apply(Web2Plane plane, BlockListAction action) {
    return plane.blockLists().apply(action, "ana", "a feed").changes();
  }

  static List<BlockListChange> block(Web2Plane plane, String list, String... texts) {
    return apply(plane, BlockListAction.block(list, addresses(texts), null));
  }

  static boolean isBlocked(Enforcer enforcer, String address) {
    return enforcer.decide(Request.of(address, "/"), 1).outcome() == Outcome.BLOCKED;
  }

  static List<String> listNames(Web2Plane plane) {
    return plane.activeBlocks().lists().stream().map(BlockList::name).toList();
  }
}
