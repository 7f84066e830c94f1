/**
 * Access to Redis: its URI, one connection type for a single server, Sentinel or a cluster, the
 * names of all keys, and Lua scripts. Every wait has a timeout, and no command is ever run twice.
 */
@NullMarked
package dev.ratectl.rules.redis;

import org.jspecify.annotations.NullMarked;
