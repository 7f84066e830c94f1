/**
 * Who was denied, and how many requests each rule allowed and denied, over time. A process adds up
 * its counts and writes them to Redis apart from its decisions. The records are bounded and expire.
 */
@NullMarked
package dev.ratectl.rules.stats;

import org.jspecify.annotations.NullMarked;
