/** {@code top}: the busiest callers of both planes, and blocking the ones that are ticked. */
@ApiStatus.Internal
@NullMarked
package dev.ratectl.shell.commands.operations.top;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
