/**
 * The routes of the admin port that programs call: APIShield's rule and violation routes, the
 * metrics, and the health probes.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.api;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
