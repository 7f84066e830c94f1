/**
 * The operations of the rate-limiter's admin, guardian and upgrade authority. An {@link
 * dev.ratectl.chain.admin.Action} is planned against the on-chain state, and the same plan is then
 * simulated or sent.
 */
@NullMarked
package dev.ratectl.chain.admin;

import org.jspecify.annotations.NullMarked;
