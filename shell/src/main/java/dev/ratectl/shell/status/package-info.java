/**
 * How both planes stand, and whether this profile can act on them. Every server is asked at once,
 * so one that hangs hides none of the others.
 */
@NullMarked
package dev.ratectl.shell.status;

import org.jspecify.annotations.NullMarked;
