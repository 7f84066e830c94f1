/**
 * Real servers on loopback, each a process of its own: Redis, a MongoDB-wire server and a Solana
 * node. The sandbox and the tests start them the same way. Nothing here knows either limiter.
 */
@NullMarked
package dev.ratectl.servers;

import org.jspecify.annotations.NullMarked;
