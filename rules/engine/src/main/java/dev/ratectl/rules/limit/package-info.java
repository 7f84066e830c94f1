/**
 * What a limiter is asked and what it answers, and the limiter that counts in memory. The same
 * three algorithms exist in Lua, in the package {@code counter}; tests hold the two equal.
 */
@NullMarked
package dev.ratectl.rules.limit;

import org.jspecify.annotations.NullMarked;
