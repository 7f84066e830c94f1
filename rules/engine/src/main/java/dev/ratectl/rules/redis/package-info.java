/**
 * The way to Redis: its address, one connection that suits a single server, Sentinel or a cluster,
 * the names of all keys, and Lua scripts. Every wait is bounded, and no command is ever sent twice.
 */
@NullMarked
package dev.ratectl.rules.redis;

import org.jspecify.annotations.NullMarked;
