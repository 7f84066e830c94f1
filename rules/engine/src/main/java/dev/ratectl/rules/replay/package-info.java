/**
 * Reads an access log as requests in time order, and replays them through a rule set on the log's
 * clock. Memory use depends on the number of active callers, not on the length of the log.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.replay;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
