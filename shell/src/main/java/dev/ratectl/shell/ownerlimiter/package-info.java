/** The {@code limiter} commands, for the program in which each wallet has terms of its own. */
@NullMarked
package dev.ratectl.shell.ownerlimiter;

import org.jspecify.annotations.NullMarked;
