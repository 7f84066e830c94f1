/** The {@code wallet} commands, which offer enough key handling to work without the Solana CLI. */
@NullMarked
package dev.ratectl.shell.commands.chain.wallet;

import org.jspecify.annotations.NullMarked;
