/**
 * The {@code watch} command, a live screen. It polls each source on its own thread, so a server
 * that hangs or is unreachable delays nothing else.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations.watch;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
