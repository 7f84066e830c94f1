package dev.ratectl.gateway.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A value from the chain that pages never wait for. It is read again only when a page asks for it,
 * one read at a time, so a node gets no requests while nobody is looking.
 */
final class BackgroundReading<T> {
  private static final Logger LOG = LoggerFactory.getLogger(BackgroundReading.class);

  /**
   * The last value that was read, and when that read began.
   *
   * @param isRecent whether the value is young enough to stand for the present
   */
  record Sample<T>(T value, Instant time, Duration age, boolean isRecent) {}

  /**
   * What is known now. Both components are null until the first read ends.
   *
   * @param failure why the last read failed, if it did
   */
  record Snapshot<T>(@Nullable Sample<T> sample, @Nullable String failure) {}

  private final Supplier<T> source;
  private final Duration interval;
  private final Duration maxAge;
  private final Executor executor;
  private final InstantSource clock;

  private @Nullable T value;
  private Instant valueTime = Instant.EPOCH;
  private @Nullable String failure;
  private Instant lastReadEnded = Instant.EPOCH;
  private boolean reading;

  /** The interval is the least time from the end of one read to the start of the next. */
  BackgroundReading(
      Supplier<T> source,
      Duration interval,
      Duration maxAge,
      Executor executor,
      InstantSource clock) {
    this.source = source;
    this.interval = interval;
    this.maxAge = maxAge;
    this.executor = executor;
    this.clock = clock;
  }

  /** Returns at once, and starts a read if one is due. */
  synchronized Snapshot<T> get() {
    if (!reading && !isWithin(interval, lastReadEnded)) {
      reading = true;
      try {
        executor.execute(this::read);
      } catch (RejectedExecutionException gatewayIsStopping) {
        reading = false;
      }
    }
    return peek();
  }

  /** Returns what is known, and starts no read. */
  synchronized Snapshot<T> peek() {
    if (value == null) {
      return new Snapshot<>(null, failure);
    }
    Duration age = Duration.between(valueTime, clock.instant());
    boolean isRecent = failure == null && isWithin(maxAge, valueTime);
    return new Snapshot<>(new Sample<>(value, valueTime, age, isRecent), failure);
  }

  /** After the clock is set back, a time can lie in the future, and its real age is unknown. */
  private boolean isWithin(Duration limit, Instant time) {
    Duration age = Duration.between(time, clock.instant());
    return !age.isNegative() && age.compareTo(limit) < 0;
  }

  private void read() {
    Instant start = clock.instant();
    T result = null;
    String problem = "An internal error occurred. See the gateway's log.";
    try {
      result = source.get();
    } catch (ChainReader.ReadException e) {
      problem = e.getMessage();
    } catch (RuntimeException e) {
      // Its message is left out, because it may quote a node's URL with an API key in it.
      LOG.error("Reading the chain failed with {}.", e.getClass().getName());
    } finally {
      finish(result, start, problem);
    }
  }

  private synchronized void finish(@Nullable T result, Instant start, @Nullable String problem) {
    if (result != null) {
      value = result;
      valueTime = start;
    }
    failure = result == null ? problem : null;
    lastReadEnded = clock.instant();
    reading = false;
  }
}
