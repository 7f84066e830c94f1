/** The timeout handling that the Redis and MongoDB connections share. */
@NullMarked
package dev.ratectl.rules.wait;

import org.jspecify.annotations.NullMarked;
