/** The {@code program} commands: deploying a bundled program, checking it, and giving it away. */
@NullMarked
package dev.ratectl.shell.program;

import org.jspecify.annotations.NullMarked;
