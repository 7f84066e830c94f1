/**
 * The limiter that counts in Redis. A decision is a {@code Ticket}. It joins the {@code Lane} of
 * its slot and leaves at once, or, if calls are already under way, in one {@code Batch} with all
 * that waited for them. Each {@code Node} has a circuit breaker.
 */
@NullMarked
package dev.ratectl.rules.counter;

import org.jspecify.annotations.NullMarked;
