package dev.ratectl.rules.match;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A trie of path patterns, by segment. Each level tries a literal, then the segments that have a
 * star inside, then {@code *}, then {@code **}. That visits the matching patterns in order of
 * precedence, so the first one found is the best.
 */
final class PathTrie {
  private final Map<String, PathTrie> literals = new HashMap<>();
  private @Nullable SortedMap<String, GlobBranch> globs;
  private @Nullable PathTrie anySegment;
  private @Nullable RuleGroup here;
  private @Nullable RuleGroup hereAndBelow;

  private record GlobBranch(SegmentGlob glob, PathTrie child) {}

  /** Returns the group of rules for a pattern, and creates it if needed. */
  RuleGroup groupFor(PathPattern pattern) {
    PathTrie node = this;
    for (String segment : pattern.segments()) {
      if (segment.equals(PathPattern.REST)) {
        node.hereAndBelow = node.hereAndBelow == null ? new RuleGroup() : node.hereAndBelow;
        return node.hereAndBelow;
      }
      node = node.child(segment);
    }
    node.here = node.here == null ? new RuleGroup() : node.here;
    return node.here;
  }

  private PathTrie child(String segment) {
    if (PathPattern.isPartialWildcard(segment)) {
      globs = globs == null ? new TreeMap<>(SegmentGlob.MOST_EXACT_FIRST) : globs;
      return globs
          .computeIfAbsent(segment, glob -> new GlobBranch(new SegmentGlob(glob), new PathTrie()))
          .child();
    }
    if (!segment.equals(PathPattern.ONE)) {
      return literals.computeIfAbsent(segment, unused -> new PathTrie());
    }
    anySegment = anySegment == null ? new PathTrie() : anySegment;
    return anySegment;
  }

  @Nullable Rule search(Request request, int depth, Predicate<Rule> accept) {
    List<String> path = request.path().segments();
    Rule rule = null;
    if (depth < path.size()) {
      PathTrie literal = literals.get(path.get(depth));
      if (literal != null) {
        rule = literal.search(request, depth + 1, accept);
      }
      if (globs != null) {
        for (Iterator<GlobBranch> rest = globs.values().iterator();
            rule == null && rest.hasNext(); ) {
          GlobBranch branch = rest.next();
          if (branch.glob().matches(path.get(depth))) {
            rule = branch.child().search(request, depth + 1, accept);
          }
        }
      }
      if (rule == null && anySegment != null) {
        rule = anySegment.search(request, depth + 1, accept);
      }
    } else if (here != null) {
      rule = here.search(request, accept);
    }
    return rule != null || hereAndBelow == null ? rule : hereAndBelow.search(request, accept);
  }
}
