package dev.ratectl.rules.incident;

import org.jspecify.annotations.Nullable;

/**
 * The result of an action. The requested state is in effect whether or not anything changed.
 *
 * @param incident the incident now in effect for the subject, or null if there is none
 * @param warning set if the result is only in Redis, and so is not yet durable
 */
public record Applied(boolean changed, @Nullable Incident incident, @Nullable String warning) {}
