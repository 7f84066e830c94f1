package dev.ratectl.shell.report;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.util.Locale;

/**
 * Renders a report as one HTML page that runs no script and fetches nothing. The templates are in
 * {@code src/main/jte}. The build compiles them into this package, and jte escapes every value.
 */
public final class HtmlReport {
  private HtmlReport() {}

  public static String render(ReportDocument report) {
    ClassLoader loader = HtmlReport.class.getClassLoader();
    StringOutput html = new StringOutput();
    TemplateEngine.createPrecompiled(
            null, ContentType.Html, loader, HtmlReport.class.getPackageName())
        .render("report.jte", report, html);
    return html.toString();
  }

  /** Formats a fraction of a chart's width as an SVG length. */
  static String percentOfWidth(double fraction) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * fraction);
  }

  static String pixels(double length) {
    return String.format(Locale.ROOT, "%.1f", length);
  }
}
