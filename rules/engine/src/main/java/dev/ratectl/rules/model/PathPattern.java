package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;

/**
 * A rule's endpoint: a path in which {@code *} matches one segment, or any part of one, and a
 * trailing {@code **} matches zero or more segments. For matching, it is normalised like a
 * request's path. It is displayed and compared as it was written.
 */
public final class PathPattern {
  public static final String ONE = "*";
  public static final String REST = "**";
  public static final int MAX_LENGTH = 1024;

  private final String text;
  private final List<String> segments;

  private PathPattern(String text, List<String> segments) {
    this.text = text;
    this.segments = segments;
  }

  public static PathPattern parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw invalid(
          text, "is longer than " + MAX_LENGTH + " characters. Shorten it, and end it with /**.");
    }
    if (!text.startsWith("/")) {
      String meant = text.equals(ONE) ? "/**" : RequestPath.of(text).toString();
      throw invalid(
          text, "does not start with a slash. Did you mean " + QuotedText.of(meant) + "?");
    }
    if (text.contains("?") || text.contains("#")) {
      throw invalid(text, "has a query or a fragment, which rules never see. Give only the path.");
    }
    if (text.codePoints().anyMatch(c -> QuotedText.isInvisible(c) || Character.isSpaceChar(c))) {
      throw invalid(text, "has a space or an invisible character. Write a space as %20.");
    }
    List<String> segments = RequestPath.of(text).segments();
    for (int i = 0; i < segments.size(); i++) {
      String segment = segments.get(i);
      if (segment.equals(REST) && i < segments.size() - 1) {
        throw invalid(text, "has ** before its end. Use * for one segment.");
      }
      if (segment.contains(REST) && !segment.equals(REST)) {
        throw invalid(
            text,
            "has ** inside a segment. Use * within one segment, as in /files/*.pdf, or end with /**.");
      }
    }
    return new PathPattern(text, segments);
  }

  /** Each is {@link #ONE}, {@link #REST}, or normalised text, which may contain stars. */
  public List<String> segments() {
    return segments;
  }

  /** Returns whether a segment of a pattern has a star beside other characters. */
  @ApiStatus.Internal
  public static boolean isPartialWildcard(String segment) {
    return segment.contains(ONE) && !segment.equals(ONE) && !segment.equals(REST);
  }

  private static RulesException invalid(String text, String why) {
    return RulesException.badInput("the endpoint " + QuotedText.of(text) + " " + why);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof PathPattern pattern && text.equals(pattern.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
