package dev.ratectl.rules.match;

import dev.ratectl.rules.model.Rule;
import java.util.List;

/**
 * Explains why a request matches the rule that it does.
 *
 * @param why the reason for the match, or with layers for that of the default layer, as a clause of
 *     a sentence
 * @param near the other rules that match the path, or would match it without its last segment
 */
public record Explanation(Match match, String why, List<Loser> near) {
  /** A rule that does not apply, with the reason as a clause of a sentence. */
  public record Loser(Rule rule, String why) {}
}
