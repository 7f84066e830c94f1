/**
 * What a command acts on. An option beats a variable, which beats the profile, which beats the
 * Solana CLI's configuration.
 */
@NullMarked
package dev.ratectl.shell.settings;

import org.jspecify.annotations.NullMarked;
