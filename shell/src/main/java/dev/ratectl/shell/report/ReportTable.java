package dev.ratectl.shell.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table that every report format can print.
 *
 * @param rows each cell is a string, a {@link FigureBasis}, a {@link KeyFigure}, {@link
 *     UntrustedText}, or a list of those
 */
public record ReportTable(Layout layout, List<String> titles, List<List<Object>> rows)
    implements ReportBlock {

  /** How the web page shows a table. */
  public enum Layout {
    /** Numbers, aligned to the right. */
    FIGURES,
    /** Words. On a phone, the table becomes a list. */
    PROSE,
    /** The two planes side by side, each in its colour. */
    CHOICE
  }

  /** A highlighted figure, with what it means and where it comes from. */
  public record KeyFigure(String value, String meaning, @Nullable FigureBasis basis) {}

  public static ReportTable of(Layout layout, String... titles) {
    return new ReportTable(layout, new ArrayList<>(List.of(titles)), new ArrayList<>());
  }

  public static ReportTable ofFigures(String... titles) {
    return of(Layout.FIGURES, titles);
  }

  public static ReportTable ofProse(String... titles) {
    return of(Layout.PROSE, titles);
  }

  public ReportTable row(Object... cells) {
    rows.add(new ArrayList<>(List.of(cells)));
    return this;
  }

  public ReportTable removeColumn(int index) {
    titles.remove(index);
    rows.forEach(row -> row.remove(index));
    return this;
  }
}
