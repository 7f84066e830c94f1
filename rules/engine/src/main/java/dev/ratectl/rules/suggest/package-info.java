/**
 * Suggests limits, and a first rule set, from an access log.
 *
 * <p>A caller's <i>peak</i> under a limit is the most requests that it made in one window, with
 * nothing denied. The suggested limit is a percentile of the peaks. The log is read once, since it
 * may be a pipe, and the later passes read temporary files.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.suggest;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
