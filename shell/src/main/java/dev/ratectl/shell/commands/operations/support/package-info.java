/** What the commands for both planes share. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations.support;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
