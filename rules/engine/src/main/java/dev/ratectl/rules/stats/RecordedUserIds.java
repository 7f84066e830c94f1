package dev.ratectl.rules.stats;

import org.jetbrains.annotations.ApiStatus;

/**
 * How the statistics shorten a long user id, so that a caller cannot fill the memory with ids.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RecordedUserIds {
  /** The longest id that can be blocked. The counts of traffic keep such an id whole. */
  public static final int MAX_WHOLE_LENGTH = 1_024;

  private static final int VIOLATION_LENGTH = 256;
  private static final String ELLIPSIS = "…";

  private RecordedUserIds() {}

  /** Returns the id as the violations list it. */
  public static String forViolations(String id) {
    return cut(id, VIOLATION_LENGTH);
  }

  /** Returns whether this looks like the start of a longer id. */
  public static boolean isCut(String id) {
    return id.length() >= VIOLATION_LENGTH && id.endsWith(ELLIPSIS);
  }

  /** An id that was cut is too long to block, so it cannot be mistaken for a whole one. */
  static String forTraffic(String id) {
    return cut(id, MAX_WHOLE_LENGTH);
  }

  /** Half of a surrogate pair cannot be stored, so a pair at the end is kept whole. */
  private static String cut(String id, int length) {
    if (id.length() <= length) {
      return id;
    }
    int end = Character.isHighSurrogate(id.charAt(length - 1)) ? length + 1 : length;
    return id.substring(0, end) + ELLIPSIS;
  }
}
