/** The commands about callers of the Web2 plane: {@code caller …} and {@code violations}. */
@NullMarked
package dev.ratectl.shell.caller;

import org.jspecify.annotations.NullMarked;
