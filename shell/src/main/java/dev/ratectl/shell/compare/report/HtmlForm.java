package dev.ratectl.shell.compare.report;

import static dev.ratectl.shell.compare.report.Markup.escape;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;

/** A comparison as one page that runs no script and fetches nothing. */
final class HtmlForm {
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>%1$s</title>
      <style>
      %2$s</style>
      </head>
      <body>
      <header>
      <h1>%1$s</h1>
      <p class="subject">%3$s</p>
      <p class="verdict">%4$s</p>
      %5$s
      </header>
      <main>
      %6$s</main>
      </body>
      </html>
      """;

  private HtmlForm() {}

  static String of(Comparison found) {
    Summary summary = new Summary(found);
    StringBuilder body = new StringBuilder();
    for (Section section : new Outline(found, 0).sections()) {
      body.append("<section>\n<h2>").append(escape(section.title())).append("</h2>\n");
      section.blocks().forEach(block -> body.append(block(block)).append('\n'));
      body.append("</section>\n");
    }
    return PAGE.formatted(
        escape(Summary.TITLE),
        styles(),
        parts(summary.subject()),
        escape(summary.verdict()),
        table(summary.choice(), "choice"),
        body);
  }

  private static String block(Section.Block block) {
    if (block instanceof Section.Prose prose) {
      return "<p>" + parts(prose.parts()) + "</p>";
    }
    if (block instanceof Section.Chart chart) {
      return "<figure>%s<figcaption>%s</figcaption></figure>"
          .formatted(chart.svg(), escape(chart.caption()));
    }
    Section.Grid grid = (Section.Grid) block;
    return table(grid.table(), grid.wordy() ? "wordy" : "figures");
  }

  private static String table(Table table, String style) {
    StringBuilder html = new StringBuilder("<table class='" + style + "'>\n<thead><tr>");
    table.titles().forEach(title -> html.append("<th scope='col'>" + escape(title) + "</th>"));
    html.append("</tr></thead>\n<tbody>\n");
    for (List<Object> row : table.rows()) {
      html.append("<tr><th scope='row'>").append(part(row.get(0))).append("</th>");
      for (int column = 1; column < row.size(); column++) {
        String title = escape(table.titles().get(column));
        html.append("<td data-title='" + title + "'>")
            .append(part(row.get(column)))
            .append("</td>");
      }
      html.append("</tr>\n");
    }
    return html.append("</tbody>\n</table>").toString();
  }

  private static String parts(List<Object> parts) {
    return parts.stream().map(HtmlForm::part).collect(Collectors.joining());
  }

  private static String part(Object part) {
    if (part instanceof Table.Foreign foreign) {
      return "<code>" + escape(foreign.visible("")) + "</code>";
    }
    if (part instanceof Table.Figure figure) {
      Basis basis = figure.basis();
      String mark =
          basis == null
              ? ""
              : " <span class='basis' title='%s'>%s</span>"
                  .formatted(escape(basis.meaning()), basis);
      return "<strong>%s</strong>%s<small>%s</small>"
          .formatted(escape(figure.value()), mark, escape(figure.meaning()));
    }
    return escape(part.toString());
  }

  private static String styles() {
    try (InputStream css = requireNonNull(HtmlForm.class.getResourceAsStream("report.css"))) {
      return new String(css.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
