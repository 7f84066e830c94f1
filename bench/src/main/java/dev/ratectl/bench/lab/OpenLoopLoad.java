package dev.ratectl.bench.lab;

import dev.ratectl.bench.figures.LatencyRound;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Makes calls on a fixed schedule, however slowly they are answered. Each is timed from when it was
 * due, so a stall counts against every call that it delays: there is no coordinated omission.
 */
public record OpenLoopLoad(double perSecond, Duration time) {
  /** Each call is made by the next free one of 64 threads, and receives that thread's number. */
  public LatencyRound runBlocking(IntConsumer call) {
    CompletionStage<?> done = CompletableFuture.completedFuture(true);
    return run(
        LoadThreads.THREADS,
        thread -> {
          call.accept(thread);
          return done;
        });
  }

  /** One thread makes every call, and does not wait for the answers. */
  public LatencyRound runAsync(Supplier<? extends CompletionStage<?>> call) {
    return run(1, thread -> call.get());
  }

  public int calls() {
    return (int) (perSecond * time.toMillis() / 1e3);
  }

  private LatencyRound run(int threads, IntFunction<CompletionStage<?>> call) {
    long[] latencies = new long[calls()];
    AtomicInteger next = new AtomicInteger();
    AtomicInteger unanswered = new AtomicInteger(latencies.length);
    CompletableFuture<long[]> answered = new CompletableFuture<>();
    LoadThreads.run(
        threads,
        (thread, start) -> {
          long made = 0;
          for (int taken; (taken = next.getAndIncrement()) < latencies.length; made++) {
            int index = taken;
            long due = start + (long) (index * 1e9 / perSecond);
            sleepUntil(due);
            var unused =
                call.apply(thread)
                    .whenComplete(
                        (result, failure) -> {
                          latencies[index] = System.nanoTime() - due;
                          if (failure != null) {
                            answered.completeExceptionally(failure);
                          } else if (unanswered.decrementAndGet() == 0) {
                            answered.complete(latencies);
                          }
                        });
          }
          return made;
        });
    long patience = BenchmarkEnvironment.TIMEOUT.toMillis();
    return LatencyRound.of(answered.orTimeout(patience, TimeUnit.MILLISECONDS).join());
  }

  private static void sleepUntil(long due) {
    for (long wait; (wait = due - System.nanoTime()) > 0; ) {
      LockSupport.parkNanos(wait);
    }
  }
}
