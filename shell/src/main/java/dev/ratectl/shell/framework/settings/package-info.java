/**
 * Resolves the servers and keys that a command uses. An option overrides a variable, a variable
 * overrides the profile, and the profile overrides the Solana CLI's configuration.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.framework.settings;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
