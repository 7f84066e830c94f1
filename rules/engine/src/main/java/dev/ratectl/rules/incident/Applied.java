package dev.ratectl.rules.incident;

import org.jspecify.annotations.Nullable;

/**
 * How an action ended. It is in force either way.
 *
 * @param incident what now holds for the subject, or null if nothing does
 * @param warning set when it is in Redis alone, and so not yet durable
 */
public record Applied(boolean changed, @Nullable Incident incident, @Nullable String warning) {}
