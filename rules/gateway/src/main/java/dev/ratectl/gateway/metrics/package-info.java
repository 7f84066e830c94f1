/**
 * Counts and times decisions for Prometheus. Every label value comes from the operator or the
 * gateway, never from a caller's request.
 */
@NullMarked
package dev.ratectl.gateway.metrics;

import org.jspecify.annotations.NullMarked;
