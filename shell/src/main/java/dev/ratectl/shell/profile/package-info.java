/** The commands that keep named targets. */
@NullMarked
package dev.ratectl.shell.profile;

import org.jspecify.annotations.NullMarked;
