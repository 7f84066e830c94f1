package dev.ratectl.bench.decisions;

/** A rate limiter to compare, set up for one {@link Workload}. Callers are numbered from 0. */
interface Contender extends AutoCloseable {
  String name();

  boolean allows(int caller);

  /** Returns the number of requests that Redis has counted for a caller. */
  long spent(int caller);

  /** Throws if the limiter keeps a count of denials, and that count is not {@code denials}. */
  default void requireDenials(long denials) {}

  @Override
  void close();
}
