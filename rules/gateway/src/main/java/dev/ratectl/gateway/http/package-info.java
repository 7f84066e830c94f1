/**
 * The code that both ports share: opening and draining a port, parsing a body, and rejecting a
 * request.
 */
@NullMarked
package dev.ratectl.gateway.http;

import org.jspecify.annotations.NullMarked;
