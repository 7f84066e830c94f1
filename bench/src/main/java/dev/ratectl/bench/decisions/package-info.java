/**
 * Benchmarks of in-process decisions by ratectl and its peers, which share one Redis or cluster.
 */
@NullMarked
package dev.ratectl.bench.decisions;

import org.jspecify.annotations.NullMarked;
