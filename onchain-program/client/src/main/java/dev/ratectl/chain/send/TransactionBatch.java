package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/** Sends or simulates independent transactions, several at a time. */
final class TransactionBatch<T> {
  private final List<Draft> drafts;
  private final Function<Draft, T> step;
  private final Consumer<Draft> finished;
  private final Map<Integer, T> results = new TreeMap<>();
  private final List<RuntimeException> failures = new CopyOnWriteArrayList<>();
  private final AtomicInteger next = new AtomicInteger();

  TransactionBatch(List<Draft> drafts, Function<Draft, T> step, Consumer<Draft> finished) {
    this.drafts = drafts;
    this.step = step;
    this.finished = finished;
  }

  /** If {@code startsAlone} is set, the others start only after the first has succeeded. */
  List<T> run(
      int inFlight, boolean startsAlone, Function<TransactionBatch<T>, RuntimeException> failure) {
    // Otherwise the workers could start sending before an earlier interrupt reaches them.
    if (Thread.currentThread().isInterrupted()) {
      throw ChainException.failed("interrupted", "Interrupted before the batch began.");
    }
    if (startsAlone && !drafts.isEmpty()) {
      process(next.getAndIncrement());
    }
    var workers = new ArrayList<Thread>();
    for (int i = 0; i < Math.min(inFlight, drafts.size()); i++) {
      var worker = new Thread(this::work, "ratectl-batch");
      worker.setDaemon(true);
      workers.add(worker);
      worker.start();
    }
    awaitAll(workers);
    if (!failures.isEmpty()) {
      throw failure.apply(this);
    }
    return List.copyOf(results.values());
  }

  private void work() {
    for (int i = next.getAndIncrement();
        i < drafts.size() && failures.isEmpty();
        i = next.getAndIncrement()) {
      process(i);
    }
  }

  private void process(int index) {
    try {
      T result = step.apply(drafts.get(index));
      synchronized (results) {
        results.put(index, result);
        finished.accept(drafts.get(index));
      }
    } catch (RuntimeException e) {
      failures.add(e);
    }
  }

  /**
   * On an interrupt, interrupts the workers and still waits for them, so that each reports what it
   * has sent.
   */
  private static void awaitAll(List<Thread> workers) {
    boolean interrupted = false;
    for (Thread worker : workers) {
      while (worker.isAlive()) {
        try {
          worker.join();
        } catch (InterruptedException e) {
          interrupted = true;
          workers.forEach(Thread::interrupt);
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  RuntimeException firstFailure() {
    return failures.get(0);
  }

  /**
   * If any outcome is unknown, so is the outcome of the batch, even if another failure came first.
   */
  RuntimeException partialFailure() {
    var unknown = new ArrayList<ChainException>();
    for (RuntimeException failure : failures) {
      if (!(failure instanceof ChainException known) || drafts.size() == 1) {
        return failure;
      }
      if (known.kind() == ChainException.Kind.UNKNOWN) {
        unknown.add(known);
      }
    }
    ChainException cause = unknown.isEmpty() ? (ChainException) failures.get(0) : unknown.get(0);
    if (results.isEmpty() && unknown.isEmpty()) {
      return cause;
    }
    String open = unknown.isEmpty() ? "" : ", and the outcome of " + unknown.size() + " is unknown";
    return new ChainException(
        unknown.isEmpty() ? ChainException.Kind.FAILED : ChainException.Kind.UNKNOWN,
        cause.code(),
        results.size()
            + " of "
            + drafts.size()
            + " transactions are confirmed"
            + open
            + ". Run the command again to finish. Cause: "
            + cause.getMessage(),
        cause);
  }
}
