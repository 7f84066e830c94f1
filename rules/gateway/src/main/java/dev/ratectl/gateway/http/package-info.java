/**
 * What both ports share: their limits, parsing a body, and rejecting a request. Also the connector
 * that holds the admin port's Tomcat to those limits.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.http;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
