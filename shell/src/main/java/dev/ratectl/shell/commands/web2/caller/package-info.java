/** The commands about callers of the Web2 plane: {@code caller …} and {@code violations}. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.web2.caller;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
