/**
 * Rules as text. YAML, JSON and maps of fields all become one tree that knows its lines, and one
 * reader turns that tree into the model, so a file, a form and a command line are checked alike.
 * The writers give text that reads back unchanged.
 */
@NullMarked
package dev.ratectl.rules.file;

import org.jspecify.annotations.NullMarked;
