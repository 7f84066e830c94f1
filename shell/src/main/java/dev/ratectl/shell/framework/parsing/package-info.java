/**
 * Turns a command line into a command and its validated arguments, and computes tab completions.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.framework.parsing;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
