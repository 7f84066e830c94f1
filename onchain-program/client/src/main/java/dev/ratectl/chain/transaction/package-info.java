/**
 * Encodes and decodes instructions, messages and transactions, without a node. Only the legacy
 * message format is used, because every wallet and Squads accept it.
 */
@NullMarked
package dev.ratectl.chain.transaction;

import org.jspecify.annotations.NullMarked;
