package dev.ratectl.rules.enforce;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A decision in the flat form that is printed as JSON.
 *
 * @param reason an {@link Outcome}, in lower case
 * @param remaining null if the request was allowed without being counted
 */
public record DecisionReport(
    boolean allowed,
    String reason,
    @Nullable String rule,
    @Nullable Long limit,
    @Nullable Long windowSeconds,
    @Nullable Long remaining,
    @Nullable Long resetSeconds,
    long retryAfterSeconds,
    boolean degraded,
    List<Decision.Shadow> shadows) {}
