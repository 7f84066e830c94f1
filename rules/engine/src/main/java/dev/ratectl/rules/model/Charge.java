package dev.ratectl.rules.model;

/**
 * Identifies the counters that a request spends from: those of one caller under one rule.
 *
 * @param rule the rule's name, or {@link Rule#FALLBACK}
 */
public record Charge(String rule, Quota quota, Caller caller) {}
