/**
 * The ratectl program: its entry point and the catalogue of its commands. No package of the shell
 * is public API; its commands, options, exit codes and JSON are.
 */
@NullMarked
package dev.ratectl.shell;

import org.jspecify.annotations.NullMarked;
