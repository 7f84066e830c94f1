/**
 * A session's streams and everything that writes to them: layout, colour, the spinner, and the
 * masking of secrets and escape codes.
 */
@NullMarked
package dev.ratectl.shell.framework.output;

import org.jspecify.annotations.NullMarked;
