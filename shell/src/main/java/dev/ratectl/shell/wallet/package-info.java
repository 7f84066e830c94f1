/** Enough key handling to work without the Solana CLI. */
@NullMarked
package dev.ratectl.shell.wallet;

import org.jspecify.annotations.NullMarked;
