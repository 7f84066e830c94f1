/**
 * The Web2 limiter. Start at {@link dev.ratectl.rules.plane.Web2Plane}. Every failure is a {@link
 * dev.ratectl.rules.RulesException}.
 */
@NullMarked
package dev.ratectl.rules;

import org.jspecify.annotations.NullMarked;
