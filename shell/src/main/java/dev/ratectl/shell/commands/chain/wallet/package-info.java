/** The {@code wallet} commands, which offer enough key handling to work without the Solana CLI. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.chain.wallet;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
