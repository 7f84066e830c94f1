/**
 * What report files are made of: text, tables and charts, and their rendering as HTML and Markdown.
 * It knows no command.
 */
@NullMarked
@ApiStatus.Internal
package dev.ratectl.shell.report;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
