/**
 * The training run that records which classes go into the class-data archive, so that commands
 * start fast.
 */
@NullMarked
package dev.ratectl.shell.startup;

import org.jspecify.annotations.NullMarked;
