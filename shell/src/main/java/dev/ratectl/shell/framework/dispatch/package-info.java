/**
 * Runs one command line, renders its result or failure as text or JSON, and returns its exit code.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.framework.dispatch;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
