/** The bound on waiting that the ways to Redis and to MongoDB share. */
@NullMarked
package dev.ratectl.rules.wait;

import org.jspecify.annotations.NullMarked;
