/**
 * {@code audit}: both planes' changes in one timeline, and the report that starts a post-mortem.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.commands.operations.audit;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
