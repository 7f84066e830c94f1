package dev.ratectl.shell.framework.output;

import dev.ratectl.shell.framework.output.Style.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/**
 * One line of styled text. It is escaped, so it cannot move the cursor or change the text
 * direction.
 */
record StyledLine(List<Span> spans) {
  static final StyledLine EMPTY = new StyledLine(List.of());

  /**
   * A part is a span, a list of parts, null (shown as a dash), or any other object (shown as its
   * string).
   */
  static StyledLine of(@Nullable Object parts, UnaryOperator<String> labeller) {
    List<Span> spans = new ArrayList<>(1);
    collect(parts, labeller, spans);
    return new StyledLine(spans);
  }

  /** Escapes control and text-direction characters, except those in {@code kept}. */
  static String escape(String text, String kept) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (isUnsafe(c) && kept.indexOf(c) < 0) {
        escaped.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        escaped.append(c);
      }
    }
    return escaped.length() == text.length() ? text : escaped.toString();
  }

  int width() {
    int width = 0;
    for (Span span : spans) {
      width += widthOf(span.text());
    }
    return width;
  }

  int maxWordWidth() {
    int max = 0;
    for (StyledLine word : wrap(1)) {
      max = Math.max(max, word.width());
    }
    return max;
  }

  /** Breaks at spaces only, so that an address or a path can always be copied whole. */
  List<StyledLine> wrap(int columns) {
    if (width() <= columns) {
      return List.of(this);
    }
    String text = render(false);
    List<StyledLine> lines = new ArrayList<>();
    for (int start = 0; start < text.length(); ) {
      int end = endOfWord(text, start);
      while (end < text.length()
          && widthOf(text.substring(start, endOfWord(text, end))) <= columns) {
        end = endOfWord(text, end);
      }
      lines.add(slice(start, end));
      start = skipSpaces(text, end);
    }
    return lines;
  }

  String render(boolean colour) {
    StringBuilder text = new StringBuilder();
    for (Span span : spans) {
      text.append(colour ? span.style().paint(span.text()) : span.text());
    }
    return text.toString();
  }

  private static void collect(
      @Nullable Object part, UnaryOperator<String> labeller, List<Span> into) {
    if (part instanceof List<?> parts) {
      for (Object each : parts) {
        collect(each, labeller, into);
      }
    } else {
      Span span =
          part instanceof Span styled
              ? styled
              : part == null ? Style.FAINT.of("-") : Style.PLAIN.of(part);
      into.add(new Span(span.style(), escape(labeller.apply(span.text()), "")));
    }
  }

  private static boolean isUnsafe(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069)
        || c == 0x200e
        || c == 0x200f
        || c == 0x061c;
  }

  private static int widthOf(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); ) {
      int codePoint = text.codePointAt(i);
      width += codePoint < 0x300 ? 1 : Math.max(0, WCWidth.wcwidth(codePoint));
      i += Character.charCount(codePoint);
    }
    return width;
  }

  private static int skipSpaces(String text, int from) {
    int next = from;
    while (next < text.length() && text.charAt(next) == ' ') {
      next++;
    }
    return next;
  }

  private static int endOfWord(String text, int from) {
    int space = text.indexOf(' ', skipSpaces(text, from));
    return space < 0 ? text.length() : space;
  }

  private StyledLine slice(int start, int end) {
    List<Span> slice = new ArrayList<>();
    int offset = 0;
    for (Span span : spans) {
      int from = Math.max(start - offset, 0);
      int to = Math.min(end - offset, span.text().length());
      if (from < to) {
        slice.add(new Span(span.style(), span.text().substring(from, to)));
      }
      offset += span.text().length();
    }
    return new StyledLine(slice);
  }
}
