package dev.ratectl.chain.send;

import dev.ratectl.chain.keys.Signature;
import java.time.Duration;

/**
 * The result of a confirmed, successful transaction.
 *
 * @param execution the node's record of the transaction, or the simulation's if no node had a
 *     record
 * @param latency the time from the start of sending, including the simulation, to the confirmation
 */
public record Receipt(Signature signature, long slot, Execution execution, Duration latency) {}
