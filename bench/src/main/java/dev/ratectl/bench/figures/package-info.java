/**
 * Measurements with their spread, the rounds that take them, and the targets that they are held to.
 */
@NullMarked
package dev.ratectl.bench.figures;

import org.jspecify.annotations.NullMarked;
