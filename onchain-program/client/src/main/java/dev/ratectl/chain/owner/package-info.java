/** The owner-limiter program, in which each wallet has its own limit and there is no admin. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.owner;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
