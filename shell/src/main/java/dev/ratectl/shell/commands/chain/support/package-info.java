/**
 * What the Solana commands share: the connection, and the ways in which an admin change is sent,
 * simulated, signed offline or exported.
 */
@NullMarked
package dev.ratectl.shell.commands.chain.support;

import org.jspecify.annotations.NullMarked;
