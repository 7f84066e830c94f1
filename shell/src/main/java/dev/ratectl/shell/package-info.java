/**
 * The ratectl program: its entry point and the list of its command groups. No package of the shell
 * is public API. Its commands, options, exit codes and JSON output are.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
