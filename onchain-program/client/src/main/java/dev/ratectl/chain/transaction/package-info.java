/**
 * The bytes of instructions, messages and transactions, written and read without a node. Only the
 * legacy message format is used: every wallet and Squads accept it.
 */
@NullMarked
package dev.ratectl.chain.transaction;

import org.jspecify.annotations.NullMarked;
