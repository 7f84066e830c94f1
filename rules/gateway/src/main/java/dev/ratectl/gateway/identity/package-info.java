/**
 * Learns a request's user and plan, from a verified JWT or from headers that the operator names.
 * Whatever cannot be verified is anonymous.
 */
@NullMarked
package dev.ratectl.gateway.identity;

import org.jspecify.annotations.NullMarked;
