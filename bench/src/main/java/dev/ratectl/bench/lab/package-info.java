/**
 * The servers, processes and threads that benchmarks use. The servers listen on loopback only, and
 * everything is stopped at the end.
 */
@NullMarked
package dev.ratectl.bench.lab;

import org.jspecify.annotations.NullMarked;
