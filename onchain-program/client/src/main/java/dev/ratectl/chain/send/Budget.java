package dev.ratectl.chain.send;

import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Stock;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A transaction's compute limit, and its price in micro-lamports per compute unit.
 *
 * <p>The budget also makes the transaction unique. A node treats identical bytes as one
 * transaction, so in a sequence of pause, resume and pause on one blockhash, the second pause would
 * be dropped. Each transaction therefore requests a different limit on loaded data, always far
 * above what it loads. That costs eight bytes and no fee.
 */
public record Budget(int units, int price) {
  private static final int MOST_UNITS = 1_400_000;
  private static final int SPARE_UNITS = 2_000;
  private static final int MOST_LOADED_BYTES = 64 << 20;
  private static final AtomicInteger SERIAL =
      new AtomicInteger(ThreadLocalRandom.current().nextInt());

  static Budget forSimulation() {
    return new Budget(MOST_UNITS, 0);
  }

  /**
   * Adds a margin to the simulated units, since the state may change before the transaction runs.
   */
  static Budget after(long simulatedUnits, int price) {
    return new Budget((int) Math.min(MOST_UNITS, simulatedUnits * 6 / 5 + SPARE_UNITS), price);
  }

  /** Returns an instruction that has no effect, but is different on every call. */
  public static Instruction uniqueness() {
    return Stock.loadedDataLimit(
        MOST_LOADED_BYTES - Math.floorMod(SERIAL.getAndIncrement(), MOST_LOADED_BYTES / 2));
  }

  /**
   * A price of zero is omitted, except in a simulation, which must have the largest possible size.
   */
  List<Instruction> instructions() {
    return price == 0 && units < MOST_UNITS
        ? List.of(Stock.computeUnitLimit(units), uniqueness())
        : List.of(Stock.computeUnitLimit(units), Stock.computeUnitPrice(price), uniqueness());
  }
}
