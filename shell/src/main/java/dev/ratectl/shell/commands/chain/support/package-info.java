/**
 * What the Solana commands share: the connection, and the ways in which an admin change is sent,
 * simulated, signed offline or exported.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.chain.support;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
