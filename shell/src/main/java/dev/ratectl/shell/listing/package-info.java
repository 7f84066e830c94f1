/** The {@code client list} command, with its table and its CSV. */
@NullMarked
package dev.ratectl.shell.listing;

import org.jspecify.annotations.NullMarked;
