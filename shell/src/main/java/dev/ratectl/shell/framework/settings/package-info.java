/**
 * Resolves the servers and keys that a command uses. An option overrides a variable, a variable
 * overrides the profile, and the profile overrides the Solana CLI's configuration.
 */
@NullMarked
package dev.ratectl.shell.framework.settings;

import org.jspecify.annotations.NullMarked;
