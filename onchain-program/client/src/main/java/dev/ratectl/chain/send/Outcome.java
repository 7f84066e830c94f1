package dev.ratectl.chain.send;

import dev.ratectl.chain.rpc.Json;

/** How the sending of one set of signed bytes ended. */
sealed interface Outcome {
  /** It is in a block at the commitment. With an {@code err}, it failed there. */
  record Landed(long slot, Json err) implements Outcome {}

  /** It did not land and never can, as of {@code slot}. Only this makes signing again safe. */
  record Dead(long slot) implements Outcome {}

  /** It can no longer land, but the node's memory does not reach back to say whether it did. */
  record Forgotten(long slot) implements Outcome {}
}
