/**
 * Writes files so that a full disk or a crash cannot damage them. It uses only the JDK, so a
 * command that needs no rules can use it and still start quickly.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.rules.disk;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
