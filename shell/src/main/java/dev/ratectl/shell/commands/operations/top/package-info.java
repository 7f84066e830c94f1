/** {@code top}: the busiest callers of both planes, and blocking the ones that are ticked. */
@NullMarked
package dev.ratectl.shell.commands.operations.top;

import org.jspecify.annotations.NullMarked;
