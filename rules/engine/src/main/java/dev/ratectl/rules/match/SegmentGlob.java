package dev.ratectl.rules.match;

import dev.ratectl.rules.model.PathPattern;
import java.util.Comparator;
import java.util.List;

/**
 * A pattern's segment that has stars among other characters, such as {@code *.pdf}. A star matches
 * any text, the empty text included. Matching takes time linear in the length of the segment.
 */
final class SegmentGlob {
  /** Of two globs that match, the one with more literal text wins, and then the longer prefix. */
  static final Comparator<String> MOST_EXACT_FIRST =
      Comparator.<String>comparingInt(glob -> -glob.replace(PathPattern.ONE, "").length())
          .thenComparingInt(glob -> -glob.indexOf(PathPattern.ONE))
          .thenComparing(Comparator.naturalOrder());

  private final String prefix;
  private final String suffix;
  private final List<LiteralSearch> between;

  SegmentGlob(String glob) {
    List<String> literals = List.of(glob.split("\\*", -1));
    prefix = literals.get(0);
    suffix = literals.get(literals.size() - 1);
    between = literals.subList(1, literals.size() - 1).stream().map(LiteralSearch::new).toList();
  }

  boolean matches(String segment) {
    if (!segment.startsWith(prefix) || !segment.endsWith(suffix)) {
      return false;
    }
    // The leftmost place of each literal leaves the most room for the rest, so nothing is retried.
    int at = prefix.length();
    for (int i = 0; at >= 0 && i < between.size(); i++) {
      at = between.get(i).endOfFirst(segment, at);
    }
    return at >= 0 && at <= segment.length() - suffix.length();
  }

  /** Knuth–Morris–Pratt search, because a crafted path makes {@link String#indexOf} quadratic. */
  private static final class LiteralSearch {
    private final String literal;
    private final int[] fallback;

    LiteralSearch(String literal) {
      this.literal = literal;
      fallback = new int[literal.length() + 1];
      for (int i = 1; i < literal.length(); i++) {
        fallback[i + 1] = advance(fallback[i], literal.charAt(i));
      }
    }

    /** Returns the index after the first occurrence at or after {@code from}, or -1. */
    int endOfFirst(String text, int from) {
      int matched = 0;
      for (int i = from; i < text.length(); i++) {
        matched = advance(matched, text.charAt(i));
        if (matched == literal.length()) {
          return i + 1;
        }
      }
      return -1;
    }

    private int advance(int matched, char next) {
      int length = matched;
      while (length > 0 && literal.charAt(length) != next) {
        length = fallback[length];
      }
      return literal.charAt(length) == next ? length + 1 : 0;
    }
  }
}
