/**
 * {@code pause} and {@code resume}, on either plane or both. A pause on chain loads no class of the
 * Web2 plane, so it starts fast and works while both stores are down.
 */
@NullMarked
package dev.ratectl.shell.pause;

import org.jspecify.annotations.NullMarked;
