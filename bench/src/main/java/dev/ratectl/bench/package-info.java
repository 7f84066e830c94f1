/**
 * The benchmarks. Each Benchmark measures one row of the table, and fails if an answer was wrong.
 */
@NullMarked
package dev.ratectl.bench;

import org.jspecify.annotations.NullMarked;
