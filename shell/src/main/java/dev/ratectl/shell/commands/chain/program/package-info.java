/**
 * The {@code program} commands, which deploy, show and verify a bundled program and transfer its
 * upgrade authority.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.chain.program;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
