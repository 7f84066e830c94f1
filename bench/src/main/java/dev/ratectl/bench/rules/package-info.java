/** How matching, syncing and replaying grow with their input. */
@NullMarked
package dev.ratectl.bench.rules;

import org.jspecify.annotations.NullMarked;
