/** The commands that act on both planes. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
