package dev.ratectl.rules.stats;

import java.time.Instant;
import java.util.Map;

/**
 * Denials per caller, largest first.
 *
 * @param from the start of the first minute or hour that is counted
 */
public record Violations(Map<String, Long> ip, Map<String, Long> user, Instant from) {}
