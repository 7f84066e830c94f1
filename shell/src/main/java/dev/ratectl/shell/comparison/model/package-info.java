/**
 * Replays an access log under one limit through every algorithm of both planes. It needs no server,
 * and its memory use grows only with the number of active callers.
 */
@NullMarked
package dev.ratectl.shell.comparison.model;

import org.jspecify.annotations.NullMarked;
