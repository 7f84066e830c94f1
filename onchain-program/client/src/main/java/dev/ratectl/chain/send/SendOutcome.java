package dev.ratectl.chain.send;

import dev.ratectl.chain.rpc.Json;

/** The outcome of sending one signed transaction. */
sealed interface SendOutcome {
  /** It is in a block that has reached the commitment. If {@code err} is set, it failed there. */
  record Landed(long slot, Json err) implements SendOutcome {}

  /** It expired by {@code slot} without landing. Only this outcome makes it safe to sign again. */
  record Expired(long slot) implements SendOutcome {}

  /** It has expired, but the node's status cache is too short to show whether it landed. */
  record Unverifiable(long slot) implements SendOutcome {}
}
