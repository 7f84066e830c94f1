package dev.ratectl.rules.incident;

/**
 * What an action would do.
 *
 * @param before the state that it was planned against
 * @param changes false if the subject is already in that state
 */
public record IncidentPlan(Action action, IncidentState before, boolean changes) {}
