/**
 * Runs real servers on loopback, each in its own process: Redis, a MongoDB-compatible server and a
 * Solana node. The sandbox and the tests start them in the same way. Nothing here depends on either
 * limiter.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.servers;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
