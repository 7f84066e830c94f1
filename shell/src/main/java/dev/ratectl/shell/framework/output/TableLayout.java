package dev.ratectl.shell.framework.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lays rows out in columns that fit a given width. Cells are wrapped, and never truncated. */
record TableLayout(List<List<StyledLine>> rows, int columns) {
  private static final int GAP = 2;

  /** A narrower column would have only one word per line. */
  private static final int MIN_WRAP_WIDTH = 16;

  /** Prints the rows, or prints nothing and returns false when they cannot fit. */
  boolean print(PrintWriter out, int width, boolean colour) {
    int[] widths = new int[columns];
    for (List<StyledLine> row : rows) {
      for (int column = 0; column < columns; column++) {
        widths[column] = Math.max(widths[column], row.get(column).width());
      }
    }
    if (!shrink(widths, width)) {
      return false;
    }
    for (List<StyledLine> row : rows) {
      printRow(out, row, widths, colour);
    }
    return true;
  }

  /** Narrows the widest columns that can still wrap, until the table fits. */
  private boolean shrink(int[] widths, int width) {
    int excess = GAP * (columns - 1) - width;
    for (int each : widths) {
      excess += each;
    }
    if (excess <= 0) {
      return true;
    }
    int[] minWidths = new int[columns];
    Arrays.fill(minWidths, MIN_WRAP_WIDTH);
    for (List<StyledLine> row : rows) {
      for (int column = 0; column < columns; column++) {
        minWidths[column] = Math.max(minWidths[column], row.get(column).maxWordWidth());
      }
    }
    for (; excess > 0; excess--) {
      int widest = -1;
      for (int column = 0; column < columns; column++) {
        if (widths[column] > minWidths[column] && (widest < 0 || widths[column] > widths[widest])) {
          widest = column;
        }
      }
      if (widest < 0) {
        return false;
      }
      widths[widest]--;
    }
    return true;
  }

  private void printRow(PrintWriter out, List<StyledLine> row, int[] widths, boolean colour) {
    List<List<StyledLine>> cells = new ArrayList<>();
    int height = 1;
    for (int column = 0; column < columns; column++) {
      cells.add(row.get(column).wrap(widths[column]));
      height = Math.max(height, cells.get(column).size());
    }
    for (int level = 0; level < height; level++) {
      StringBuilder text = new StringBuilder();
      for (int column = 0; column < columns; column++) {
        StyledLine line =
            level < cells.get(column).size() ? cells.get(column).get(level) : StyledLine.EMPTY;
        text.append(line.render(colour)).append(" ".repeat(widths[column] - line.width() + GAP));
      }
      out.println(text.toString().stripTrailing());
    }
  }
}
