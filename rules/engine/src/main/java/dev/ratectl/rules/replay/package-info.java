/**
 * Reads an access log as requests in time order, and runs them through a rule set on the clock of
 * the log. Memory follows the callers that are active, not the length of the log.
 */
@NullMarked
package dev.ratectl.rules.replay;

import org.jspecify.annotations.NullMarked;
