/**
 * How a command is declared, parsed, run and printed. The framework knows no command of either
 * limiter.
 */
@NullMarked
package dev.ratectl.shell.framework;

import org.jspecify.annotations.NullMarked;
