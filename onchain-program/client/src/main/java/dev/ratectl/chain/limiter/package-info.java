/**
 * The rate-limiter program as its clients see it: its accounts, what they mean at a given time, and
 * registering and consuming. What only an admin may do is in {@code dev.ratectl.chain.admin}.
 */
@NullMarked
package dev.ratectl.chain.limiter;

import org.jspecify.annotations.NullMarked;
