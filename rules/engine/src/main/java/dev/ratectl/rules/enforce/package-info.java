/**
 * The path from a request to a decision: pause, blocks, lists, the matching rule, its counters.
 * {@code Enforcer} takes it for a server and never fails; {@code Callers} takes it for an operator.
 */
@NullMarked
package dev.ratectl.rules.enforce;

import org.jspecify.annotations.NullMarked;
