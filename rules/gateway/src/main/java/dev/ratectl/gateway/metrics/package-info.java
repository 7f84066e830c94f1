/**
 * Exposes the gateway's metrics to Prometheus. Every label value comes from the operator or the
 * gateway, never from a caller's request.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.metrics;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
