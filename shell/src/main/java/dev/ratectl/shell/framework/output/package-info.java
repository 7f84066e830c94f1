/**
 * A session's streams and everything that writes to them: layout, colour, the spinner, and the
 * masking of secrets and escape codes.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.framework.output;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
