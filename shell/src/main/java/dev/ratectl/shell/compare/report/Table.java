package dev.ratectl.shell.compare.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A table that any form can print.
 *
 * @param rows each cell is a string of ours, a {@link Figure}, or {@link Foreign} text
 */
record Table(List<String> titles, List<List<Object>> rows) {

  /** A figure that is meant to be seen first, with what it means and where it comes from. */
  record Figure(String value, String meaning, @Nullable Basis basis) {}

  /** Text that came from a log or a server, which no form may take for markup. */
  record Foreign(String text) {
    @Override
    public String toString() {
      return text;
    }

    /** With control and direction characters spelled out, and those in {@code also}. */
    String visible(String also) {
      StringBuilder visible = new StringBuilder();
      text.codePoints()
          .forEach(
              c -> {
                if (isHidden(c) || also.indexOf(c) >= 0) {
                  visible.append(String.format(Locale.ROOT, "\\u%04x", c));
                } else {
                  visible.appendCodePoint(c);
                }
              });
      return visible.toString();
    }

    private static boolean isHidden(int c) {
      return switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.SURROGATE,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            true;
        default -> false;
      };
    }
  }

  static Table of(String... titles) {
    return new Table(List.of(titles), new ArrayList<>());
  }

  Table row(Object... cells) {
    rows.add(List.of(cells));
    return this;
  }
}
