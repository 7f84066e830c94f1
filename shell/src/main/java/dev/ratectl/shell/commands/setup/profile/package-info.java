/** The commands that manage profiles. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.setup.profile;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
