package dev.ratectl.chain.send;

import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.annotations.ApiStatus;

/**
 * A transaction's compute limit, its price in micro-lamports per compute unit, and its limit on
 * loaded account data.
 *
 * <p>A leader ranks transactions by their fee divided by their cost, and the cost includes the
 * limits that a transaction asks for: 8 units for each 32 KiB of data. Tight limits therefore buy
 * more priority for the same fee.
 *
 * <p>The data limit also makes the transaction unique. A node treats identical bytes as one
 * transaction, so in a sequence of pause, resume and pause on one blockhash, the second pause would
 * be dropped. Each transaction therefore asks for a slightly different limit.
 *
 * @hidden
 */
@ApiStatus.Internal
public record ComputeBudget(int units, int price, int loadedBytes) {
  private static final int MAX_COMPUTE_UNITS = 1_400_000;
  private static final int MARGIN_UNITS = 2_000;
  private static final int MAX_LOADED_BYTES = 64 << 20;
  private static final int MIN_MARGIN_BYTES = 16 << 10;
  private static final int MAX_MARGIN_BYTES = 1 << 20;
  private static final AtomicInteger SERIAL =
      new AtomicInteger(ThreadLocalRandom.current().nextInt());

  static ComputeBudget forSimulation() {
    return new ComputeBudget(MAX_COMPUTE_UNITS, 0, MAX_LOADED_BYTES);
  }

  /**
   * Adds a margin to the simulated figures, since the state may change before the transaction runs.
   *
   * @param simulatedBytes empty if the size is unknown, or has proved too small
   */
  static ComputeBudget fromSimulation(long simulatedUnits, OptionalLong simulatedBytes, int price) {
    long units = Math.min(MAX_COMPUTE_UNITS, simulatedUnits * 6 / 5 + MARGIN_UNITS);
    long bytes = simulatedBytes.orElse(MAX_LOADED_BYTES);
    return new ComputeBudget(
        (int) units,
        price,
        bytes <= 0 || bytes > MAX_LOADED_BYTES / 2
            ? largeUniqueLimit()
            : uniqueBetween((int) bytes + MIN_MARGIN_BYTES, (int) bytes + MAX_MARGIN_BYTES));
  }

  /**
   * Returns the data limit for a transaction that cannot be signed again. Anyone can extend a
   * program to 10 MiB, which would make a transaction with a tight limit fail.
   */
  public static Instruction largeDataLimit() {
    return NativeInstructions.loadedDataLimit(largeUniqueLimit());
  }

  private static int largeUniqueLimit() {
    return uniqueBetween(MAX_LOADED_BYTES / 2, MAX_LOADED_BYTES);
  }

  private static int uniqueBetween(int min, int max) {
    return max - Math.floorMod(SERIAL.getAndIncrement(), max - min);
  }

  /** In lamports. */
  long priorityFee() {
    return ((long) units * price + 999_999) / 1_000_000;
  }

  /**
   * A price of zero is omitted, except in a simulation, which must have the largest possible size.
   */
  List<Instruction> instructions() {
    Instruction unitLimit = NativeInstructions.computeUnitLimit(units);
    Instruction dataLimit = NativeInstructions.loadedDataLimit(loadedBytes);
    return price == 0 && units < MAX_COMPUTE_UNITS
        ? List.of(unitLimit, dataLimit)
        : List.of(unitLimit, NativeInstructions.computeUnitPrice(price), dataLimit);
  }
}
