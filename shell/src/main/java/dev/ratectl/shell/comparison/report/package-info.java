/**
 * Renders a comparison for the terminal, and as JSON, Markdown and HTML. The formats share their
 * tables and sentences, so they cannot disagree.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.comparison.report;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
