/**
 * The {@code pause} and {@code resume} commands, for either plane or both. A pause on chain loads
 * no class of the Web2 plane, so it starts fast and works while Redis and MongoDB are down.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations.pause;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
