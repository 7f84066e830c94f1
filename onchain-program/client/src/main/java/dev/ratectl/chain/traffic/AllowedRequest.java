package dev.ratectl.chain.traffic;

import dev.ratectl.chain.keys.Address;
import java.time.Instant;

/**
 * One request that spent quota.
 *
 * @param wallet whose quota it spent, which through CPI may be a program's address
 * @param time its block's time by the cluster's clock, in whole seconds
 */
public record AllowedRequest(Address wallet, Instant time, long slot) {}
