/**
 * What a command is made of. It declares typed options, calls one operation of a library, and
 * returns a record. It never prints or exits by itself.
 */
@NullMarked
package dev.ratectl.shell.command;

import org.jspecify.annotations.NullMarked;
