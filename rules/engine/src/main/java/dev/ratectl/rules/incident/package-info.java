/**
 * The pause and the blocks of callers, kept apart from the rule set so that no sync lifts them. For
 * each subject the entry with the highest sequence holds, so copies in Redis, in MongoDB and in
 * enforcers merge in any order to the same state.
 */
@NullMarked
package dev.ratectl.rules.incident;

import org.jspecify.annotations.NullMarked;
