/** The shell's own commands: {@code help}, {@code version}, {@code run} and {@code completion}. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.framework.builtin;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
