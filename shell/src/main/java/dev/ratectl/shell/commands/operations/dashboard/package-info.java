/** The chain plane, as {@code serve} hands it to the dashboard. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations.dashboard;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
