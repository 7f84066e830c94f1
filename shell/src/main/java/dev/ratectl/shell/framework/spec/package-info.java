/**
 * The types that a command is written against. A command declares typed options, calls one library
 * operation, and returns a record. It never prints or exits by itself.
 */
@NullMarked
package dev.ratectl.shell.framework.spec;

import org.jspecify.annotations.NullMarked;
