/**
 * Removes what container runtimes and system loggers put around a line. Each wrapper is one class,
 * and knows no format.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.replay.wrapper;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
