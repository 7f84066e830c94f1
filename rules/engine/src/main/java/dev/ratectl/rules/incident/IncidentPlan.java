package dev.ratectl.rules.incident;

/**
 * What an action would do.
 *
 * @param before the state that it was planned against. The other subjects are read from Redis when
 *     it is first used, so that a block does not have to read them all
 * @param changes false if the subject is already in that state
 */
public record IncidentPlan(Action action, IncidentState before, boolean changes) {}
