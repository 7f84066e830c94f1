/**
 * The {@code status} and {@code doctor} commands. They query all servers in parallel, so one that
 * hangs does not hide the others.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations.status;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
