/**
 * The gateway as a process of its own: its speed beside Express, and its memory under a flood and
 * over time.
 */
@NullMarked
package dev.ratectl.bench.gateway;

import org.jspecify.annotations.NullMarked;
