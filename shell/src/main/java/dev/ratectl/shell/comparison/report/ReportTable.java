package dev.ratectl.shell.comparison.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table that every report format can print.
 *
 * @param isProse whether it holds words and not figures. On a phone, such a table becomes a list.
 * @param rows each cell is a string, a {@link FigureBasis}, a {@link KeyFigure} or {@link
 *     UntrustedText}
 */
record ReportTable(boolean isProse, List<String> titles, List<List<Object>> rows)
    implements ReportBlock {

  /** A highlighted figure, with what it means and where it comes from. */
  record KeyFigure(String value, String meaning, @Nullable FigureBasis basis) {}

  static ReportTable ofFigures(String... titles) {
    return new ReportTable(false, new ArrayList<>(List.of(titles)), new ArrayList<>());
  }

  static ReportTable ofProse(String... titles) {
    return new ReportTable(true, new ArrayList<>(List.of(titles)), new ArrayList<>());
  }

  ReportTable row(Object... cells) {
    rows.add(new ArrayList<>(List.of(cells)));
    return this;
  }

  ReportTable removeColumn(int index) {
    titles.remove(index);
    rows.forEach(row -> row.remove(index));
    return this;
  }
}
