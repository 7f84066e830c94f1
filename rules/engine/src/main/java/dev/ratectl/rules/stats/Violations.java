package dev.ratectl.rules.stats;

import java.time.Instant;
import java.util.Map;

/**
 * Denials per caller, largest first. A count is never too high. It can be too low only if more than
 * 1,000 addresses, or users, were denied in one minute or hour.
 *
 * @param from the start of the first minute or hour that is counted
 * @param ipMaxUndercount the most that an address's count is too low by, or 0 if the counts are
 *     exact. An address that was not recorded had at most this many denials
 * @param userMaxUndercount the same for users
 */
public record Violations(
    Map<String, Long> ip,
    Map<String, Long> user,
    Instant from,
    long ipMaxUndercount,
    long userMaxUndercount) {
  /** Creates violations whose counts are exact. */
  public Violations(Map<String, Long> ip, Map<String, Long> user, Instant from) {
    this(ip, user, from, 0, 0);
  }
}
