package dev.ratectl.chain.send;

import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.annotations.ApiStatus;

/**
 * A transaction's compute limit, and its price in micro-lamports per compute unit.
 *
 * <p>The budget also makes the transaction unique. A node treats identical bytes as one
 * transaction, so in a sequence of pause, resume and pause on one blockhash, the second pause would
 * be dropped. Each transaction therefore requests a different limit on loaded data, always far
 * above what it loads. That costs eight bytes and no fee.
 *
 * @hidden
 */
@ApiStatus.Internal
public record ComputeBudget(int units, int price) {
  private static final int MAX_COMPUTE_UNITS = 1_400_000;
  private static final int MARGIN_UNITS = 2_000;
  private static final int MAX_LOADED_BYTES = 64 << 20;
  private static final AtomicInteger SERIAL =
      new AtomicInteger(ThreadLocalRandom.current().nextInt());

  static ComputeBudget forSimulation() {
    return new ComputeBudget(MAX_COMPUTE_UNITS, 0);
  }

  /**
   * Adds a margin to the simulated units, since the state may change before the transaction runs.
   */
  static ComputeBudget fromSimulation(long simulatedUnits, int price) {
    return new ComputeBudget(
        (int) Math.min(MAX_COMPUTE_UNITS, simulatedUnits * 6 / 5 + MARGIN_UNITS), price);
  }

  /** Returns an instruction that has no effect, but is different on every call. */
  public static Instruction uniquenessInstruction() {
    return NativeInstructions.loadedDataLimit(
        MAX_LOADED_BYTES - Math.floorMod(SERIAL.getAndIncrement(), MAX_LOADED_BYTES / 2));
  }

  /**
   * A price of zero is omitted, except in a simulation, which must have the largest possible size.
   */
  List<Instruction> instructions() {
    return price == 0 && units < MAX_COMPUTE_UNITS
        ? List.of(NativeInstructions.computeUnitLimit(units), uniquenessInstruction())
        : List.of(
            NativeInstructions.computeUnitLimit(units),
            NativeInstructions.computeUnitPrice(price),
            uniquenessInstruction());
  }
}
