package dev.ratectl.bench.decisions;

/**
 * A rate limiter to compare, set up for one {@link DecisionWorkload}. Callers are numbered from 0.
 */
interface BenchmarkContender extends AutoCloseable {
  String name();

  boolean allows(int caller);

  /** Returns the number of requests that Redis has counted for a caller. */
  long consumed(int caller);

  /** Throws if the limiter keeps a count of denials, and that count is not {@code denials}. */
  default void requireDenials(long denials) {}

  @Override
  void close();
}
