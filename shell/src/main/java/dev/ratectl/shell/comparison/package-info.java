/**
 * The work behind {@code compare}: measuring both planes, modelling an access log, and writing the
 * report.
 */
@NullMarked
package dev.ratectl.shell.comparison;

import org.jspecify.annotations.NullMarked;
