/**
 * {@code guard}, the circuit breaker. A {@code PlaneGuard} holds the policy, which is the same on
 * both planes, and a {@code GuardedPlane} reads and pauses one of them.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations.guard;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
