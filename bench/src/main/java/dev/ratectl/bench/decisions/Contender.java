package dev.ratectl.bench.decisions;

/** A limiter, set up for one {@link Workload}. Callers are numbered from 0. */
interface Contender extends AutoCloseable {
  String name();

  boolean allows(int caller);

  /** What Redis has counted for a caller. */
  long spent(int caller);

  /** Throws unless it has kept the record that it promises of so many denials. */
  default void requireDenials(long denials) {}

  @Override
  void close();
}
