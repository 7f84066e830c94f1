package dev.ratectl.rules.suggest;

import static dev.ratectl.rules.model.PathPattern.ONE;
import static dev.ratectl.rules.model.PathPattern.REST;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Counts requests by path, and groups the paths into patterns. Its size is bounded, however many
 * paths a scanner invents: the rarest siblings are merged into {@code *}, and the rarest branches
 * are cut off. So its counts serve only to choose patterns, which are measured afterwards.
 */
final class PathTree {
  static final int MAX_DEPTH = 8;
  static final int MAX_NODES = 20_000;
  private static final int MAX_CHILDREN = 500;

  /** A segment with this many values is a name or a slug, and not a list of routes. */
  private static final int MANY_VALUES = 30;

  /** A pattern is busy with this share of the requests. */
  private static final double BUSY_SHARE = 0.02;

  /** Less than this share of a branch is noise, and more is a part that matters. */
  private static final double MAJOR_SHARE = 0.1;

  /** A pattern's segments, with about how many requests it had. */
  record Candidate(List<String> segments, long requests) {}

  private static final class Node {
    private final Map<String, Node> children = new TreeMap<>();

    /** The requests for this path and for all below it. */
    private long total;

    /** The requests for exactly this path. */
    private long own;

    void absorb(Node other) {
      total += other.total;
      own += other.own;
      other.children.forEach((segment, child) -> child(segment).absorb(child));
    }

    Node child(String segment) {
      return children.computeIfAbsent(segment, unused -> new Node());
    }

    List<String> literals(Predicate<Node> wanted) {
      return children.entrySet().stream()
          .filter(entry -> !entry.getKey().equals(ONE) && wanted.test(entry.getValue()))
          .map(Map.Entry::getKey)
          .toList();
    }

    long totalOf(List<String> segments) {
      return segments.stream().mapToLong(segment -> child(segment).total).sum();
    }

    void mergeIntoWildcard(List<String> segments) {
      for (String segment : segments) {
        child(ONE).absorb(child(segment));
        children.remove(segment);
      }
    }

    Stream<Node> descendants() {
      return children.values().stream()
          .flatMap(child -> Stream.concat(Stream.of(child), child.descendants()));
    }

    void cutBranchesUpTo(long requests) {
      children.values().removeIf(child -> child.total <= requests);
      children.values().forEach(child -> child.cutBranchesUpTo(requests));
    }
  }

  private final Node root = new Node();
  private long nodesAtMost;

  /** Counts a path, whose segments have been through {@link PathSegments#generalise}. */
  void add(List<String> path) {
    Node node = root;
    node.total++;
    for (String segment : path.subList(0, Math.min(path.size(), MAX_DEPTH))) {
      if (!node.children.containsKey(segment)) {
        makeRoomIn(node);
        nodesAtMost++;
      }
      node = node.child(segment);
      node.total++;
    }
    node.own += path.size() <= MAX_DEPTH ? 1 : 0;
    if (nodesAtMost > MAX_NODES) {
      cutRarestBranches();
    }
  }

  /** Returns the patterns that describe the bulk of the requests, busiest first. */
  List<Candidate> busyPatterns() {
    long busy = busyThreshold();
    mergeManyValues(root, busy);
    List<Candidate> found = new ArrayList<>();
    describeParts(root, List.of(), busy, found);
    return busiestFirst(found);
  }

  /** Returns every path that had a request, busiest first. */
  List<Candidate> allPatterns() {
    mergeManyValues(root, busyThreshold());
    List<Candidate> found = new ArrayList<>();
    listPaths(root, List.of(), found);
    return busiestFirst(found);
  }

  long size() {
    return root.descendants().count();
  }

  private static void makeRoomIn(Node node) {
    if (node.children.size() >= MAX_CHILDREN) {
      long median = median(node.children.values().stream());
      node.mergeIntoWildcard(node.literals(child -> child.total <= median));
    }
  }

  private void cutRarestBranches() {
    if (size() > MAX_NODES / 2) {
      root.cutBranchesUpTo(median(root.descendants()));
    }
    nodesAtMost = size();
  }

  private static long median(Stream<Node> nodes) {
    long[] totals = nodes.mapToLong(node -> node.total).sorted().toArray();
    return totals[totals.length / 2];
  }

  /** A scanner's made-up paths end up under {@code /*}, and must not make real ones look rare. */
  private long busyThreshold() {
    Node wildcard = root.children.get(ONE);
    double named = root.total - (wildcard == null ? 0 : wildcard.total);
    return (long) Math.max(2, Math.ceil(BUSY_SHARE * Math.max(named, MAJOR_SHARE * root.total)));
  }

  /**
   * Where a segment has many values, a popular one such as {@code /tags/java} is a value too. But a
   * busy one that is at the top, or has busy paths of its own below it, is taken for a route.
   */
  @SuppressWarnings("ReferenceEquality")
  private void mergeManyValues(Node node, long busy) {
    if (node.children.size() >= MANY_VALUES
        && node.totalOf(node.literals(child -> child.total < busy)) >= MAJOR_SHARE * node.total) {
      node.mergeIntoWildcard(
          node.literals(child -> (node == root ? child.total : child.total - child.own) < busy));
    }
    node.children.values().forEach(child -> mergeManyValues(child, busy));
  }

  private void describe(Node node, List<String> path, long busy, List<Candidate> found) {
    if (isCoveredByParts(node, busy)) {
      describeParts(node, path, busy, found);
      return;
    }
    found.add(new Candidate(append(path, REST), node.total));
    for (String major : node.literals(child -> child.total >= MAJOR_SHARE / BUSY_SHARE * busy)) {
      describe(node.child(major), append(path, major), busy, found);
    }
  }

  /** Returns whether a branch is better described by its busy parts than as a whole. */
  private static boolean isCoveredByParts(Node node, long busy) {
    Node wildcard = node.children.get(ONE);
    if (wildcard != null && wildcard.total >= busy && !isCoveredByParts(wildcard, busy)) {
      // Anything below any value says no more than the whole branch does.
      return false;
    }
    long covered = node.own >= busy ? node.own : 0;
    for (Node child : node.children.values()) {
      covered += child.total >= busy ? child.total : 0;
    }
    return node.total - covered <= MAJOR_SHARE * node.total;
  }

  private void describeParts(Node node, List<String> path, long busy, List<Candidate> found) {
    if (node.own >= busy) {
      found.add(new Candidate(path, node.own));
    }
    node.children.forEach(
        (segment, child) -> {
          if (child.total >= busy) {
            describe(child, append(path, segment), busy, found);
          }
        });
  }

  private static void listPaths(Node node, List<String> path, List<Candidate> found) {
    if (node.own > 0) {
      found.add(new Candidate(path, node.own));
    }
    node.children.forEach((segment, child) -> listPaths(child, append(path, segment), found));
  }

  private static List<Candidate> busiestFirst(List<Candidate> found) {
    return found.stream().sorted(Comparator.comparingLong(Candidate::requests).reversed()).toList();
  }

  private static List<String> append(List<String> path, String segment) {
    return Stream.concat(path.stream(), Stream.of(segment)).toList();
  }
}
