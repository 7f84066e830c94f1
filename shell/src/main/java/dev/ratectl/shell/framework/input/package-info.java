/** Reads text and lists of addresses, for either plane, from files as people save them. */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.framework.input;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
