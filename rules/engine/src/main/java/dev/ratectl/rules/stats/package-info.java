/**
 * Statistics over time: who sent the most, who was denied, and how many requests each rule allowed
 * and denied. A process buffers its counts and writes them to Redis separately from its decisions.
 * The records are limited in size and expire.
 */
@NullMarked
package dev.ratectl.rules.stats;

import org.jspecify.annotations.NullMarked;
