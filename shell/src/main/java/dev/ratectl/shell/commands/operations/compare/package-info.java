/**
 * The {@code compare} command and its options. The work is done in {@code
 * dev.ratectl.shell.comparison}.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations.compare;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
