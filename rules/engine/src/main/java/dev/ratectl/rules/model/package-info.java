/**
 * The rule language as immutable values. Each checks itself when it is made, and throws a {@link
 * dev.ratectl.rules.RulesException} of the kind {@code BAD_INPUT} that quotes the bad value.
 */
@NullMarked
package dev.ratectl.rules.model;

import org.jspecify.annotations.NullMarked;
