/**
 * The {@code program} commands, which deploy, show and verify a bundled program and transfer its
 * upgrade authority.
 */
@NullMarked
package dev.ratectl.shell.commands.chain.program;

import org.jspecify.annotations.NullMarked;
