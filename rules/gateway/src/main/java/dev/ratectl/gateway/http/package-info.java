/**
 * The code that both ports share: opening and draining a port, parsing a body, and rejecting a
 * request.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.gateway.http;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
