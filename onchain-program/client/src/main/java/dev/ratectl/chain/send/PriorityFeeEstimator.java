package dev.ratectl.chain.send;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.Blockhash;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CountDownLatch;

/** Estimates the compute unit price from recent fees, while the transaction is being simulated. */
final class PriorityFeeEstimator {
  /** In micro-lamports per compute unit. At this price the largest transaction pays 0.0014 SOL. */
  static final int MAX_PRICE = 1_000_000;

  private final Rpc rpc;
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile OptionalInt estimate = OptionalInt.empty();

  private PriorityFeeEstimator(Rpc rpc) {
    this.rpc = rpc;
  }

  static PriorityFeeEstimator start(Rpc rpc, Draft draft, OptionalInt given) {
    var fee = new PriorityFeeEstimator(rpc);
    if (given.isPresent()) {
      fee.estimate = given;
      fee.finished.countDown();
    } else {
      var thread = new Thread(() -> fee.estimate(draft), "ratectl-fee");
      thread.setDaemon(true);
      thread.start();
    }
    return fee;
  }

  private void estimate(Draft draft) {
    try {
      var written = new ArrayList<Address>();
      for (AccountMeta meta : draft.compile(List.of(), Blockhash.NONE).accounts()) {
        if (meta.writes()) {
          written.add(meta.address());
        }
      }
      estimate =
          rpc.nodes()
              .tryAsk(
                  rpc.pacing().hedge().multipliedBy(2),
                  node -> node.recentFees(written, PriorityFeeEstimator::upperQuartile))
              .orElse(OptionalInt.empty());
    } finally {
      finished.countDown();
    }
  }

  private static OptionalInt upperQuartile(Json slots) {
    var fees = new ArrayList<Long>();
    for (Json slot : slots.items()) {
      long fee = slot.get("prioritizationFee").number();
      fees.add(fee < 0 ? MAX_PRICE : Math.min(fee, MAX_PRICE));
    }
    Collections.sort(fees);
    return OptionalInt.of(fees.isEmpty() ? 0 : fees.get(fees.size() * 3 / 4).intValue());
  }

  /**
   * Returns the estimate if it is ready, and otherwise the maximum, which is worth paying in an
   * emergency.
   */
  int estimateOrMax() {
    return estimate.orElse(MAX_PRICE);
  }

  /** Waits for the estimate. Returns 0, for no priority fee, if no node provides one in time. */
  int await() {
    try {
      finished.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt(); // The next request then fails, before anything is sent.
    }
    return estimate.orElse(0);
  }
}
