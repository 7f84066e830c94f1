package dev.ratectl.chain.send;

import dev.ratectl.chain.rpc.Json;

/** The outcome of sending one signed transaction. */
sealed interface SendOutcome {
  long slot();

  /** It is in a block that has reached the commitment. If {@code err} is set, it failed there. */
  record Landed(@Override long slot, Json err) implements SendOutcome {
    /** Whether an account grew past the limit on loaded data after the simulation. */
    boolean exceededDataLimit() {
      return err.isText() && err.text().equals("MaxLoadedAccountsDataSizeExceeded");
    }
  }

  /** It expired by {@code slot} without landing. Only this outcome makes it safe to sign again. */
  record Expired(@Override long slot) implements SendOutcome {}

  /** It has expired, but the node's status cache is too short to show whether it landed. */
  record Unverifiable(@Override long slot) implements SendOutcome {}
}
