/**
 * The {@code chain} commands, which manage the GlobalConfig and its roles, list its history, create
 * durable nonces and submit changes that were signed ahead of time.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.chain.config;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
