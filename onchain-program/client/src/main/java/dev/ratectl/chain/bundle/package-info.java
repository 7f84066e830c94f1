/**
 * The limiter programs that ship in this jar, and the safety checks that run before one is deployed
 * or its upgrade authority is burned.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.bundle;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
