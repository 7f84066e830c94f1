/**
 * Admin changes for a key that is kept elsewhere. A change is either signed now and sent later,
 * optionally with a durable nonce, or exported to a Squads multisig.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.chain.offline;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
