/**
 * The rule model, as immutable values. Each validates itself on construction, and throws a {@link
 * dev.ratectl.rules.RulesException} of the kind {@code BAD_INPUT} that quotes the bad value.
 */
@NullMarked
package dev.ratectl.rules.model;

import org.jspecify.annotations.NullMarked;
