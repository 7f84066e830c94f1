/**
 * The log lines and the metrics of an enforcer, which the gateway and the starter share. Only
 * {@code MeteredEnforcer} needs Micrometer, which is an optional dependency.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.monitor;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
