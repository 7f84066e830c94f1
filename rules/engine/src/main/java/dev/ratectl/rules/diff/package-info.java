/** Compares two rule sets, field by field. */
@NullMarked
package dev.ratectl.rules.diff;

import org.jspecify.annotations.NullMarked;
