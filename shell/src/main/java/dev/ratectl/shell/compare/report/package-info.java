/**
 * A comparison as people and programs read it: terminal, JSON, Markdown and HTML. The forms share
 * their tables and sentences, so they cannot disagree.
 */
@NullMarked
package dev.ratectl.shell.compare.report;

import org.jspecify.annotations.NullMarked;
