/**
 * An in-memory model of the rate-limiter program, which predicts its decisions without sending
 * anything. A test checks that the model agrees with the compiled program.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.model;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
