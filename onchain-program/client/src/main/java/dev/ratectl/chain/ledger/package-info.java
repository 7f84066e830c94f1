/**
 * Signs with the Solana app on a Ledger. It needs a {@link dev.ratectl.chain.ledger.HidBus}, which
 * the command line supplies, so that this library has no native dependency.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.ledger;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
