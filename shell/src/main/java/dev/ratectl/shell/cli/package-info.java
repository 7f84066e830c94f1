/**
 * From words to an exit code: parsing, scripts, help, and the one place that renders results and
 * failures.
 */
@NullMarked
package dev.ratectl.shell.cli;

import org.jspecify.annotations.NullMarked;
