/**
 * Turns the lines of one log into requests. {@link dev.ratectl.rules.replay.format.LogLineParser}
 * is the entry point, and each format is one class.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.replay.format;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
