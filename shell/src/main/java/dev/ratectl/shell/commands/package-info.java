/**
 * Everything that a user can type, with one class for each command. A command parses its options,
 * calls one library operation and returns a record.
 *
 * <p>To add a command, write a class such as {@code ProfileUseCommand} and list it in its group,
 * such as {@code ProfileCommands}. A new first word also needs an entry in {@code CommandGroups}.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
