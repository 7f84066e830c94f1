/**
 * The Java client of the Solana limiters. Its packages build on each other in this order: {@code
 * keys}, {@code transaction}, {@code rpc}, {@code send}, then one for each program. Every failure
 * is a {@link dev.ratectl.chain.ChainException}.
 */
@NullMarked
package dev.ratectl.chain;

import org.jspecify.annotations.NullMarked;
