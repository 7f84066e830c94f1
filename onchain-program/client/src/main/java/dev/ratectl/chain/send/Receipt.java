package dev.ratectl.chain.send;

import dev.ratectl.chain.keys.Signature;
import java.time.Duration;

/**
 * A transaction that is confirmed and succeeded.
 *
 * @param execution the node's record of it; the simulation's, where no node had one to give
 * @param latency from the start of sending, simulation included, to confirmation
 */
public record Receipt(Signature signature, long slot, Execution execution, Duration latency) {}
