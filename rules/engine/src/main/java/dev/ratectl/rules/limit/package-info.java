/**
 * The limiter interface, its result types and the in-memory limiter. The package {@code counter}
 * has the same three algorithms in Lua, and tests check that both versions agree.
 */
@NullMarked
package dev.ratectl.rules.limit;

import org.jspecify.annotations.NullMarked;
