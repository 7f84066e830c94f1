/**
 * The types that a command is written against. A command declares typed options, calls one library
 * operation, and returns a record. It never prints or exits by itself.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.framework.spec;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
