/**
 * The HTTP code that the gateway and the starter share: finding who sent a request, and building
 * the status, headers and body of the response. It depends on no server or framework.
 */
@NullMarked
package dev.ratectl.rules.http;

import org.jspecify.annotations.NullMarked;
