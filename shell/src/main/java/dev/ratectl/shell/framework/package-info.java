/**
 * How a command is declared, parsed, run and printed. The framework knows no command of either
 * limiter.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.framework;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
