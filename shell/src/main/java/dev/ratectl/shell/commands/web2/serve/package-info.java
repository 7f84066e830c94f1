/** The {@code serve} command, which runs the gateway until it is interrupted. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.web2.serve;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
