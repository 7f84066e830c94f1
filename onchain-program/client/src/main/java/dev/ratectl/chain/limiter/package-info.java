/**
 * The rate-limiter program as its clients see it: its accounts, the quota that remains at a given
 * time, registering and consuming. Admin operations are in {@code dev.ratectl.chain.admin}.
 */
@NullMarked
package dev.ratectl.chain.limiter;

import org.jspecify.annotations.NullMarked;
