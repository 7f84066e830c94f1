package dev.ratectl.rules.stats;

import java.time.Instant;
import java.util.Map;

/**
 * Denials per caller, largest first. A count is never too high. It can be too low only if more than
 * 1,000 callers of one kind were denied in one minute or hour.
 *
 * @param from the start of the first minute or hour that is counted
 * @param ipMaxUndercount the most that an address's count is too low by, or 0 if the counts are
 *     exact. An address that was not recorded had at most this many denials
 * @param userMaxUndercount the same for users
 * @param header the denials by a header value's own counter, by the header's name and the value's
 *     hash. Each is also counted for its user or address
 * @param claim the same for claims, by {@code name=value}
 */
public record Violations(
    Map<String, Long> ip,
    Map<String, Long> user,
    Instant from,
    long ipMaxUndercount,
    long userMaxUndercount,
    Map<String, Long> header,
    Map<String, Long> claim,
    long headerMaxUndercount,
    long claimMaxUndercount) {
  /** Creates violations by addresses and users alone. */
  public Violations(
      Map<String, Long> ip,
      Map<String, Long> user,
      Instant from,
      long ipMaxUndercount,
      long userMaxUndercount) {
    this(ip, user, from, ipMaxUndercount, userMaxUndercount, Map.of(), Map.of(), 0, 0);
  }

  /** Creates violations whose counts are exact. */
  public Violations(Map<String, Long> ip, Map<String, Long> user, Instant from) {
    this(ip, user, from, 0, 0);
  }
}
