/** The commands of the Solana plane. */
@NullMarked
package dev.ratectl.shell.commands.chain;

import org.jspecify.annotations.NullMarked;
