/**
 * The {@code chain} commands, which manage the GlobalConfig and its roles, list its history, create
 * durable nonces and submit changes that were signed ahead of time.
 */
@NullMarked
package dev.ratectl.shell.commands.chain.config;

import org.jspecify.annotations.NullMarked;
