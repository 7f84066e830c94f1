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

  private static final int CUT_LENGTH = 256;
  private static final String ELLIPSIS = "…";

  private RecordedUserIds() {}

  /** Returns the id as the violations list it. */
  public static String forViolations(String id) {
    return id.length() <= CUT_LENGTH ? id : id.substring(0, CUT_LENGTH) + ELLIPSIS;
  }

  /** Returns whether this looks like the start of a longer id. */
  public static boolean isCut(String id) {
    return id.length() == CUT_LENGTH + ELLIPSIS.length() && id.endsWith(ELLIPSIS);
  }

  static String forTraffic(String id) {
    return id.length() <= MAX_WHOLE_LENGTH ? id : forViolations(id);
  }
}
