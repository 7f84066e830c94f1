/**
 * Handles text that people type and save: encodings, durations and typos. It uses only the JDK, so
 * a command that needs no rules can use it and still start quickly.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.text;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
