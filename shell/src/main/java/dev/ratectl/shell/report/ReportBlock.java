package dev.ratectl.shell.report;

import java.util.List;

/**
 * One element of a report file. The HTML and the Markdown report render the same blocks. A string
 * in a block must be ratectl's own words, unless the block says otherwise.
 */
public interface ReportBlock {
  record Heading(String title) implements ReportBlock {}

  record Paragraph(String text) implements ReportBlock {}

  /** Says what the report is about. Each part is a string, or {@link UntrustedText}. */
  record Subject(List<Object> parts) implements ReportBlock {}

  /** The finding that a reader should remember. */
  record Verdict(String text) implements ReportBlock {}

  /** A reason why the figures may be wrong. Its text may quote a log or a file. */
  record Warning(String text) implements ReportBlock {
    private static final int MAX_LENGTH = 600;

    /** Backticks become quotes, because Markdown would show them as escapes. */
    UntrustedText untrusted() {
      return UntrustedText.shortened(text.replace('`', '\''), MAX_LENGTH);
    }
  }

  /**
   * The data of a chart, which a template draws as SVG and Markdown omits. Horizontal positions are
   * fractions of the width, so a chart fits a phone without shrinking its text.
   */
  interface Chart extends ReportBlock {
    String caption();
  }
}
