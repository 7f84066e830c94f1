package dev.ratectl.rules.limit;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** A store for many threads. When it is full, it evicts the least frequently seen callers. */
final class ConcurrentCounterStore implements CounterStore {
  private final Cache<Key, CallerCounters> cache;
  private volatile boolean overflowed;

  ConcurrentCounterStore(LongSupplier epochMillis, long maxBytes) {
    cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(() -> MILLISECONDS.toNanos(epochMillis.getAsLong()))
            .expireAfter(
                Expiry.writing(
                    (Key key, CallerCounters counters) ->
                        Duration.ofMillis(counters.millisUntilExpiry(epochMillis.getAsLong()))))
            .maximumWeight(maxBytes)
            .weigher(Key::bytesWith)
            .evictionListener(
                (key, counters, cause) -> {
                  if (cause == RemovalCause.SIZE) {
                    overflowed = true;
                  }
                })
            .build();
  }

  @Override
  public <T> T update(Key key, Function<CallerCounters, T> work) {
    AtomicReference<T> result = new AtomicReference<>();
    cache
        .asMap()
        .compute(
            key,
            (unused, existing) -> {
              CallerCounters counters = existing == null ? new CallerCounters() : existing;
              result.set(work.apply(counters));
              return counters;
            });
    return requireNonNull(result.get());
  }

  @Override
  public boolean hasOverflowed() {
    return overflowed;
  }

  @Override
  public long size() {
    cache.cleanUp();
    return cache.estimatedSize();
  }
}
