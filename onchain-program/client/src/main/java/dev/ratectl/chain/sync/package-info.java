/**
 * Compares a rate-limiter with the state that it should have, and plans the admin actions that lead
 * there.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.sync;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
