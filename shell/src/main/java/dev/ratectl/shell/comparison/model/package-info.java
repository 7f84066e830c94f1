/**
 * Replays an access log under one limit through every algorithm of both planes. It needs no server,
 * and its memory use grows only with the number of active callers.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.comparison.model;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
