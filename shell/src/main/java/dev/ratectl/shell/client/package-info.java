/**
 * The {@code client} commands: a wallet's own use of the rate-limiter, and what its admin does to
 * wallets.
 */
@NullMarked
package dev.ratectl.shell.client;

import org.jspecify.annotations.NullMarked;
