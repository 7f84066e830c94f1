/** The chain file, and the commands that validate, compare, sync and export it. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.chain.config.file;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
