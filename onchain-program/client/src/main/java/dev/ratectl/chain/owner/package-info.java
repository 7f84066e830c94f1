/** The owner-limiter program, in which each wallet has its own limit and there is no admin. */
@NullMarked
package dev.ratectl.chain.owner;

import org.jspecify.annotations.NullMarked;
