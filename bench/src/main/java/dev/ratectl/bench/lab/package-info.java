/**
 * The servers, processes and threads that a benchmark works with. All of it is on loopback, and
 * gone at the end.
 */
@NullMarked
package dev.ratectl.bench.lab;

import org.jspecify.annotations.NullMarked;
