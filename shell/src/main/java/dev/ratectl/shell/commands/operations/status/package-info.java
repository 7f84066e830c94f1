/**
 * The {@code status} and {@code doctor} commands. They query all servers in parallel, so one that
 * hangs does not hide the others.
 */
@NullMarked
package dev.ratectl.shell.commands.operations.status;

import org.jspecify.annotations.NullMarked;
