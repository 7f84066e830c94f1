/**
 * Presents a comparison in the terminal, as JSON and as a report file. The formats share their
 * tables and sentences, so they cannot disagree.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.comparison.report;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
