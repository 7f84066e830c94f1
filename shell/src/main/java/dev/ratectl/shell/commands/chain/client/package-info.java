/**
 * The {@code client} commands, with which a wallet uses the rate-limiter and the admin lists,
 * blocks and resets wallets.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.chain.client;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
