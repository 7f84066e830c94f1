/**
 * Determines a request's user and plan, from a verified JWT or from headers that the operator
 * configures. A request whose identity cannot be verified is anonymous.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.identity;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
