/**
 * The routes of the admin port that programs call: APIShield's rule and violation routes, the
 * metrics, and the health probes.
 */
@NullMarked
package dev.ratectl.gateway.api;

import org.jspecify.annotations.NullMarked;
