/**
 * The {@code limiter} commands, for the owner-limiter program, in which each wallet has its own
 * limit.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.chain.limiter;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
