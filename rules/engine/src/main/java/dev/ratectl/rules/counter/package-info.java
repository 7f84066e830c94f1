/**
 * The limiter that keeps its counters in Redis. Each {@code PendingDecision} joins the {@code
 * SlotQueue} of its hash slot. It is sent immediately unless a call is already in flight; in that
 * case it is sent afterwards, or after 5 ms at most, in one {@code DecisionBatch} with the other
 * waiting decisions. Each server has a circuit breaker, in {@code RedisNodeState}. {@code
 * ScriptErrors} counts the errors that Redis replies with.
 *
 * <p>One server decides all layers of a request as one decision. On a cluster, {@code SlotSequence}
 * makes a decision for each slot in turn, and lists the refunds for a denial.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.counter;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
