/**
 * The training run that records which classes go into the class-data archive, so that commands
 * start fast.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.startup;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
