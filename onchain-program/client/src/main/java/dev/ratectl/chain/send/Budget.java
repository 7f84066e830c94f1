package dev.ratectl.chain.send;

import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Stock;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A transaction's compute limit, and its price in micro-lamports a unit.
 *
 * <p>It also makes the transaction unique. A node takes equal bytes for one transaction, so the
 * last of pause, resume, pause on one blockhash would be dropped. Each therefore asks for a
 * different limit on loaded data, always far above what it loads. That costs eight bytes and no
 * fee.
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

  /** Leaves a margin, since the state may differ a little by the time it runs. */
  static Budget after(long simulatedUnits, int price) {
    return new Budget((int) Math.min(MOST_UNITS, simulatedUnits * 6 / 5 + SPARE_UNITS), price);
  }

  /** An instruction that changes nothing, and differs at each call. */
  public static Instruction uniqueness() {
    return Stock.loadedDataLimit(
        MOST_LOADED_BYTES - Math.floorMod(SERIAL.getAndIncrement(), MOST_LOADED_BYTES / 2));
  }

  /** A price of zero is left out, but a simulation keeps its place so that the size is known. */
  List<Instruction> instructions() {
    return price == 0 && units < MOST_UNITS
        ? List.of(Stock.computeUnitLimit(units), uniqueness())
        : List.of(Stock.computeUnitLimit(units), Stock.computeUnitPrice(price), uniqueness());
  }
}
