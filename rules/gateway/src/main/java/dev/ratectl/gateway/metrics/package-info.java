/**
 * Counts and times decisions for Prometheus. Every label is the operator's or the gateway's own:
 * none holds anything that a caller sent.
 */
@NullMarked
package dev.ratectl.gateway.metrics;

import org.jspecify.annotations.NullMarked;
