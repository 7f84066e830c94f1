/**
 * Finds the rule that applies to a request, at a cost that follows the depth of the path and not
 * the number of rules, and explains the choice.
 */
@NullMarked
package dev.ratectl.rules.match;

import org.jspecify.annotations.NullMarked;
