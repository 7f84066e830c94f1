/**
 * The {@code chain} commands, and what every command on the Solana plane shares: the connection,
 * and the ways in which an admin change is sent, simulated, signed offline or exported.
 */
@NullMarked
package dev.ratectl.shell.chain;

import org.jspecify.annotations.NullMarked;
