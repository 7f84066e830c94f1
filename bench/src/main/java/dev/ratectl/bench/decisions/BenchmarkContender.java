package dev.ratectl.bench.decisions;

import java.util.concurrent.CompletionStage;

/**
 * A rate limiter to compare, set up for one {@link DecisionWorkload}. Callers are numbered from 0.
 */
interface BenchmarkContender extends AutoCloseable {
  String name();

  boolean allows(int caller);

  default CompletionStage<Boolean> allowsAsync(int caller) {
    throw new UnsupportedOperationException(name() + " is only measured with blocking calls.");
  }

  /** Returns the number of requests that Redis has counted for a caller. */
  long consumed(int caller);

  /** Throws if the limiter keeps a count of denials, and that count is not {@code denials}. */
  default void requireDenials(long denials) {}

  @Override
  void close();
}
