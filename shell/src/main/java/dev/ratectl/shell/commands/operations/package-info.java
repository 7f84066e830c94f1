/** The commands that act on both planes. */
@NullMarked
package dev.ratectl.shell.commands.operations;

import org.jspecify.annotations.NullMarked;
