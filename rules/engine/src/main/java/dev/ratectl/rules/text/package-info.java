/**
 * Text as people type and save it: encodings, durations and typos. Only the JDK is used here, so a
 * command that never touches a rule can use it and still start quickly.
 */
@NullMarked
package dev.ratectl.rules.text;

import org.jspecify.annotations.NullMarked;
