/**
 * One limit, and an access log run under it through every algorithm of both planes. It needs no
 * server, and its memory follows the active callers.
 */
@NullMarked
package dev.ratectl.shell.compare.model;

import org.jspecify.annotations.NullMarked;
