/**
 * Runs one command line, renders its result or failure as text or JSON, and returns its exit code.
 */
@NullMarked
package dev.ratectl.shell.framework.dispatch;

import org.jspecify.annotations.NullMarked;
