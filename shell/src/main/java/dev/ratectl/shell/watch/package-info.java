/**
 * The live screen. Each source is read on a thread of its own and the screen shows the latest of
 * each, so a server that hangs or goes away holds up nothing else.
 */
@NullMarked
package dev.ratectl.shell.watch;

import org.jspecify.annotations.NullMarked;
