package dev.ratectl.shell.comparison.report;

/** One element of a report file's body. The HTML and the Markdown report render the same blocks. */
interface ReportBlock {
  record Heading(String title) implements ReportBlock {}

  record Paragraph(String text) implements ReportBlock {}

  /**
   * The data of a chart, which a template draws as SVG and Markdown omits. Horizontal positions are
   * fractions of the width, so a chart fits a phone without shrinking its text.
   */
  interface Chart extends ReportBlock {
    String caption();
  }
}
