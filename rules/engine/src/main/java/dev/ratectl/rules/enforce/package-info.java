/**
 * Turns a request into a decision. It checks the pause, the blocks, the allow and deny lists, and
 * then the counters of the matching rule. {@code Enforcer} does this for a server, and keeps
 * deciding when a store fails. {@code Callers} does it for an operator.
 */
@NullMarked
package dev.ratectl.rules.enforce;

import org.jspecify.annotations.NullMarked;
