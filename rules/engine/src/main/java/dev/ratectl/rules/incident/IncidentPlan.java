package dev.ratectl.rules.incident;

/**
 * What an action would do.
 *
 * @param before the state that it was planned against
 * @param changes false when it is already so
 */
public record IncidentPlan(Action action, IncidentState before, boolean changes) {}
