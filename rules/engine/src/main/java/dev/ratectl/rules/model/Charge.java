package dev.ratectl.rules.model;

/**
 * The counters that a request draws on: one caller's share of one rule.
 *
 * @param rule the rule's name, or {@link Rule#FALLBACK}
 */
public record Charge(String rule, Quota quota, Caller caller) {}
