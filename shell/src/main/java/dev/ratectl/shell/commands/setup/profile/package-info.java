/** The commands that manage profiles. */
@NullMarked
package dev.ratectl.shell.commands.setup.profile;

import org.jspecify.annotations.NullMarked;
