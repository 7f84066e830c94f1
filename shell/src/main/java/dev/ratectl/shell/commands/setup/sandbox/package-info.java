/**
 * Runs real servers on this machine, with the programs deployed. Nothing here reads the current
 * profile or a target variable, so it cannot touch production.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.setup.sandbox;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
