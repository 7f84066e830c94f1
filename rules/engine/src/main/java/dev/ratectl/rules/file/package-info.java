/**
 * Reads and writes rules as text. YAML, JSON and maps of fields all become the same tree with line
 * numbers, and one reader turns that tree into the model. A file, a form and a command line are
 * therefore validated in the same way. Written text parses back to the same rules. The shell reads
 * chain files through the same tree.
 */
@NullMarked
package dev.ratectl.rules.file;

import org.jspecify.annotations.NullMarked;
