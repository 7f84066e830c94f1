/**
 * What the rate-limiter's admin, guardian and upgrade authority may do. An {@link
 * dev.ratectl.chain.admin.Action} is planned against the state on chain, and that one plan is then
 * simulated or sent.
 */
@NullMarked
package dev.ratectl.chain.admin;

import org.jspecify.annotations.NullMarked;
