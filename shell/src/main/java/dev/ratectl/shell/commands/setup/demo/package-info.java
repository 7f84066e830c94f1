/** The {@code demo} command, which tours both limiters by running real commands on the sandbox. */
@NullMarked
package dev.ratectl.shell.commands.setup.demo;

import org.jspecify.annotations.NullMarked;
