/** Measurements, the rounds in which they are taken, and the targets that they should meet. */
@NullMarked
package dev.ratectl.bench.figures;

import org.jspecify.annotations.NullMarked;
