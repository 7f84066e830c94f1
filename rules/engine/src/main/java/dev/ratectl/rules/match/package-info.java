/**
 * Finds the rule that applies to a request, and explains the choice. The cost of matching depends
 * on the depth of the path, not on the number of rules.
 */
@NullMarked
package dev.ratectl.rules.match;

import org.jspecify.annotations.NullMarked;
