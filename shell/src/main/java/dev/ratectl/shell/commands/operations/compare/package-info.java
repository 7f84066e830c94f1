/**
 * The {@code compare} command and its options. The work is done in {@code
 * dev.ratectl.shell.comparison}.
 */
@NullMarked
package dev.ratectl.shell.commands.operations.compare;

import org.jspecify.annotations.NullMarked;
