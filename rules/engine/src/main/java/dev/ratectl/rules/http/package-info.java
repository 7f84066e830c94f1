/**
 * What the gateway and the starter share on either side of a decision: who sent an HTTP request,
 * and the status, headers and body that answer it. It knows no server or framework.
 */
@NullMarked
package dev.ratectl.rules.http;

import org.jspecify.annotations.NullMarked;
