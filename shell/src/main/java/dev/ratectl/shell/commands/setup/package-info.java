/** The commands that get a user started. */
@NullMarked
package dev.ratectl.shell.commands.setup;

import org.jspecify.annotations.NullMarked;
