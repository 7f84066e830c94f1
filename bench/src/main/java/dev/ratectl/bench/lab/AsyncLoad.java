package dev.ratectl.bench.lab;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Keeps a fixed number of asynchronous calls in flight: each completion starts the next call. */
public final class AsyncLoad {
  private AsyncLoad() {}

  public static LoadTotals runFor(
      Duration time, int inFlight, Supplier<? extends CompletionStage<?>> call) {
    long start = System.nanoTime();
    long end = start + time.toNanos();
    var chains = Stream.generate(() -> new CallChain(end, call)).limit(inFlight).toList();
    chains.forEach(CallChain::proceed);
    long patience = time.plus(BenchmarkEnvironment.TIMEOUT).toMillis();
    long calls = 0;
    for (CallChain chain : chains) {
      calls += chain.total.orTimeout(patience, TimeUnit.MILLISECONDS).join();
    }
    return new LoadTotals(calls, System.nanoTime() - start);
  }

  /** One call after another, until the time is up or a call fails. */
  private static final class CallChain {
    private final long end;
    private final Supplier<? extends CompletionStage<?>> call;
    private final CompletableFuture<Long> total = new CompletableFuture<>();
    private long calls;

    CallChain(long end, Supplier<? extends CompletionStage<?>> call) {
      this.end = end;
      this.call = call;
    }

    /**
     * Of this loop and a call's completion, whichever arrives second makes the next call. Stages
     * that are already complete therefore do not deepen the stack.
     */
    void proceed() {
      try {
        while (System.nanoTime() - end < 0 && !total.isDone()) {
          calls++;
          AtomicBoolean arrived = new AtomicBoolean();
          var unused =
              call.get()
                  .whenComplete(
                      (result, failure) -> {
                        if (failure != null) {
                          total.completeExceptionally(failure);
                        } else if (arrived.getAndSet(true)) {
                          proceed();
                        }
                      });
          if (!arrived.getAndSet(true)) {
            return;
          }
        }
        total.complete(calls);
      } catch (RuntimeException e) {
        total.completeExceptionally(e);
      }
    }
  }
}
