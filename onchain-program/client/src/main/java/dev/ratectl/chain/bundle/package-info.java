/**
 * The limiter programs that ship in this jar, and the safety checks that run before one is deployed
 * or its upgrade authority is burned.
 */
@NullMarked
package dev.ratectl.chain.bundle;

import org.jspecify.annotations.NullMarked;
