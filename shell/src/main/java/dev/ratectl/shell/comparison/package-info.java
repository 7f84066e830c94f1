/**
 * The work behind {@code compare}: measuring both planes, modelling an access log, and writing the
 * report.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.comparison;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
