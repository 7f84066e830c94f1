/**
 * The {@code rules} commands. Every change is a plan that goes through {@code RuleChangeApplier},
 * so all changes are previewed, confirmed and recorded in the same way.
 *
 * <p>To add a command, write a {@code Rules...Command} class and list it in {@link RulesCommands}.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.web2.rules;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
