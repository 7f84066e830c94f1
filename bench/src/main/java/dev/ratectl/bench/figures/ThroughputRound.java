package dev.ratectl.bench.figures;

/** One round at full load: its rate, and the processor time for each decision. */
public record ThroughputRound(double perSecond, double processMicros, double redisMicros) {}
