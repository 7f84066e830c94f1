/**
 * The check port: one JSON route, and three routes for the authorisation protocols of proxies. It
 * is the hot path, and runs on Netty's event loops, so nothing in it may block.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.check;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
