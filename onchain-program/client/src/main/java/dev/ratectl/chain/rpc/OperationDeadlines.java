package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives each operation on a shared {@link Rpc} its own deadline. */
final class OperationDeadlines {
  private static final class Operation {
    final long deadline;
    volatile boolean finished;

    Operation(long deadline) {
      this.deadline = deadline;
    }
  }

  /**
   * It is inherited, because an operation starts threads of its own, such as a batch's workers. A
   * thread that outlives the operation is no longer bound by it.
   */
  @SuppressWarnings("ThreadLocalUsage") // An operation belongs to one client.
  private final ThreadLocal<@Nullable Operation> current = new InheritableThreadLocal<>();

  private volatile long timeoutNanos;

  void setTimeout(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw ChainException.badInput("The timeout for each operation must be longer than zero.");
    }
    timeoutNanos = timeout.toNanos();
  }

  boolean isRunning() {
    return running() != null;
  }

  /** A request outside any operation is an operation of its own. */
  long deadline() {
    Operation operation = running();
    return operation == null ? System.nanoTime() + timeoutNanos : operation.deadline;
  }

  <T> T run(Supplier<T> work) {
    // An inherited operation may end at any moment, so nested work takes a copy of its deadline.
    Operation outer = running();
    var operation = new Operation(deadline());
    current.set(operation);
    try {
      return work.get();
    } finally {
      operation.finished = true;
      if (outer == null) {
        current.remove();
      } else {
        current.set(outer);
      }
    }
  }

  private @Nullable Operation running() {
    Operation operation = current.get();
    return operation == null || operation.finished ? null : operation;
  }
}
