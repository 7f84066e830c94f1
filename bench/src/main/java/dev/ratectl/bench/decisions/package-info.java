/** Decisions made inside this process, by ratectl and by its peers, on one Redis. */
@NullMarked
package dev.ratectl.bench.decisions;

import org.jspecify.annotations.NullMarked;
