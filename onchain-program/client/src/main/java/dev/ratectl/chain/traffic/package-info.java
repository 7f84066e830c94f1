/**
 * The requests that spent quota, read from recent transactions. It needs no getProgramAccounts.
 *
 * <p>Only {@code consume_request} spends quota, one request for each call, and a denial fails the
 * whole transaction, also through CPI. So each such instruction in a successful transaction is
 * exactly one allowed request. The evidence is the instructions that the runtime recorded, and
 * never the logs, which any program can imitate and a node may truncate.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.traffic;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
