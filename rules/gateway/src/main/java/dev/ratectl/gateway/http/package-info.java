/**
 * What both ports have in common: how one is opened and drained, how a body is read, and how a
 * request is refused.
 */
@NullMarked
package dev.ratectl.gateway.http;

import org.jspecify.annotations.NullMarked;
