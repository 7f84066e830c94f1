/**
 * The check port: one JSON route, and three routes for the authorisation protocols of proxies. It
 * is the hot path, and runs on Tomcat's connector without a servlet container.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.check;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
