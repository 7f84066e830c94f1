/**
 * Turns a command line into an exit code: parsing, scripts, help, and the rendering of results and
 * failures.
 */
@NullMarked
package dev.ratectl.shell.cli;

import org.jspecify.annotations.NullMarked;
