/** Benchmarks of how matching, syncing and replaying scale with their input. */
@NullMarked
package dev.ratectl.bench.rules;

import org.jspecify.annotations.NullMarked;
