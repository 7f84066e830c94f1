/**
 * The {@code rules} commands. Every change is a plan that goes through {@code Applier}, so each is
 * previewed, asked about and recorded in the same way.
 */
@NullMarked
package dev.ratectl.shell.rules;

import org.jspecify.annotations.NullMarked;
