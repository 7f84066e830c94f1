/** The commands that manage profiles. */
@NullMarked
package dev.ratectl.shell.profile;

import org.jspecify.annotations.NullMarked;
