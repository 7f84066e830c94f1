/** What the commands of both planes share. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.support;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
