/** The {@code demo} command, which tours both limiters by running real commands on the sandbox. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.setup.demo;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
