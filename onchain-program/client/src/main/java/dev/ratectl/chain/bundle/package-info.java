/**
 * The limiter programs that ship in this jar, and the checks that keep deploying one, or burning
 * its upgrade authority, from doing harm.
 */
@NullMarked
package dev.ratectl.chain.bundle;

import org.jspecify.annotations.NullMarked;
