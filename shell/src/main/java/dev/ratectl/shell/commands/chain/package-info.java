/** The commands of the Solana plane. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.chain;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
