/** The shell's own commands: {@code help}, {@code version}, {@code run} and {@code completion}. */
@NullMarked
package dev.ratectl.shell.framework.builtin;

import org.jspecify.annotations.NullMarked;
