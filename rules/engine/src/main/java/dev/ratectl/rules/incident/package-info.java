/**
 * The pause and the caller blocks, together called incidents. They are stored separately from the
 * rule set, so that a sync never lifts them. For each subject, the entry with the highest sequence
 * wins. The copies in Redis, in MongoDB and in enforcers therefore merge to the same state in any
 * order.
 */
@NullMarked
package dev.ratectl.rules.incident;

import org.jspecify.annotations.NullMarked;
