/**
 * Runs real servers on this machine, with the programs deployed. Nothing here reads the current
 * profile or a target variable, so it cannot touch production.
 */
@NullMarked
package dev.ratectl.shell.commands.setup.sandbox;

import org.jspecify.annotations.NullMarked;
