package dev.ratectl.rules.text;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Suggests the word that a typo was meant to be. */
public final class TypoSuggestions {
  private TypoSuggestions() {}

  /**
   * Returns a space and a sentence like {@code Did you mean "limit"?}, or "" if no word is close.
   */
  public static String didYouMean(String typed, Collection<String> words) {
    Optional<String> closest = closest(typed, words);
    return closest.isPresent() ? " Did you mean " + QuotedText.of(closest.get()) + "?" : "";
  }

  /**
   * Returns the word with the smallest edit distance if one is close enough, or else the first word
   * that starts with what was typed.
   */
  public static Optional<String> closest(String typed, Collection<String> words) {
    String input = typed.toLowerCase(Locale.ROOT);
    int bestDistance = Math.min(3, Math.max(1, input.length() / 3)) + 1;
    String nearest = null;
    String completion = null;
    for (String word : words) {
      String candidate = word.toLowerCase(Locale.ROOT);
      if (Math.abs(candidate.length() - input.length()) < bestDistance) {
        int distance = editDistance(input, candidate);
        if (distance < bestDistance) {
          bestDistance = distance;
          nearest = word;
        }
      }
      if (completion == null && input.length() >= 3 && candidate.startsWith(input)) {
        completion = word;
      }
    }
    return Optional.ofNullable(nearest != null ? nearest : completion);
  }

  /** Returns the edit distance, in which swapping two adjacent characters counts as one edit. */
  private static int editDistance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
