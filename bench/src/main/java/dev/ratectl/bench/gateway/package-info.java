/**
 * Benchmarks of the gateway as a separate process: its speed compared with Express, and its memory
 * use under a flood and over time.
 */
@NullMarked
package dev.ratectl.bench.gateway;

import org.jspecify.annotations.NullMarked;
