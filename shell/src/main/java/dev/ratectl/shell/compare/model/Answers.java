package dev.ratectl.shell.compare.model;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Requests, counted by which contenders allowed them. */
final class Answers {
  static final int PATTERNS = 1 << Contender.values().length;

  private final long[] byPattern = new long[PATTERNS];

  void add(int allowedBy) {
    byPattern[allowedBy]++;
  }

  Answers addAll(Answers other) {
    Arrays.setAll(byPattern, pattern -> byPattern[pattern] + other.byPattern[pattern]);
    return this;
  }

  long exactly(int allowedBy) {
    return byPattern[allowedBy];
  }

  long total() {
    return count(pattern -> true);
  }

  long deniedBy(Contender contender) {
    return count(pattern -> !allows(pattern, contender));
  }

  long differing(Contender one, Contender other) {
    return count(pattern -> allows(pattern, one) != allows(pattern, other));
  }

  static boolean allows(int pattern, Contender contender) {
    return (pattern & contender.bit()) != 0;
  }

  private long count(IntPredicate patterns) {
    return IntStream.range(0, PATTERNS).filter(patterns).mapToLong(this::exactly).sum();
  }
}
