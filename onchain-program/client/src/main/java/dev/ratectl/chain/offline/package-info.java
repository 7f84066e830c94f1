/**
 * Admin changes without the key at hand: signed now and sent later, perhaps on a durable nonce, or
 * handed to a Squads multisig.
 */
@NullMarked
package dev.ratectl.chain.offline;

import org.jspecify.annotations.NullMarked;
