/** Benchmarks of in-process decisions by ratectl and its peers, all on one Redis. */
@NullMarked
package dev.ratectl.bench.decisions;

import org.jspecify.annotations.NullMarked;
