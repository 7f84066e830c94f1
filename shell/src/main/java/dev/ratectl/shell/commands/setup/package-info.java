/** The commands that get a user started. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.setup;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
