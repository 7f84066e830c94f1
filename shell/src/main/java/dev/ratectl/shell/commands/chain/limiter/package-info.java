/**
 * The {@code limiter} commands, for the owner-limiter program, in which each wallet has its own
 * limit.
 */
@NullMarked
package dev.ratectl.shell.commands.chain.limiter;

import org.jspecify.annotations.NullMarked;
