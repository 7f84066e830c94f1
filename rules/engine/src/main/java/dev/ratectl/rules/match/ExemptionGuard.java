package dev.ratectl.rules.match;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.Rule;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps a single star in an exempt rule from covering more than one segment of a real path. */
final class ExemptionGuard {
  /** What ends a segment or a path for some servers, and an escape that may decode to it. */
  private static final Pattern SEPARATOR = Pattern.compile("[/\\\\?#\\p{Cntrl}]|%\\p{XDigit}{2}");

  private ExemptionGuard() {}

  /**
   * Returns whether a star of the rule, which matches the path, stands for text with a separator in
   * it. {@code /api%2Fusers%2F1.css} is one segment here, but three in an application that decodes
   * before it routes. Under a closing {@code **}, the number of segments makes no difference.
   */
  static boolean starHidesSeparator(Rule rule, RequestPath path) {
    List<String> pattern = rule.endpoint() == null ? List.of() : rule.endpoint().segments();
    for (int i = 0; i < pattern.size(); i++) {
      String segment = pattern.get(i);
      if (segment.contains(PathPattern.ONE)
          && !segment.equals(PathPattern.REST)
          && SEPARATOR.matcher(path.segments().get(i)).find()) {
        return true;
      }
    }
    return false;
  }
}
