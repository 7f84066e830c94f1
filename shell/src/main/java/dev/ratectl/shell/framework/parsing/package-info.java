/**
 * Turns a command line into a command and its validated arguments, and computes tab completions.
 */
@NullMarked
package dev.ratectl.shell.framework.parsing;

import org.jspecify.annotations.NullMarked;
