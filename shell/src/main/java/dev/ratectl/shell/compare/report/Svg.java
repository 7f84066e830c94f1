package dev.ratectl.shell.compare.report;

import java.util.Locale;

/**
 * A drawing whose horizontal positions are shares of its width, from 0 to 1, and whose heights are
 * pixels. So it narrows to a phone while its text keeps its size. Colours are the page's classes.
 */
final class Svg {
  private final StringBuilder shapes = new StringBuilder();
  private final int height;

  Svg(int height) {
    this.height = height;
  }

  void box(String style, double x, double y, double width, double tall) {
    if (width > 0 && tall > 0) {
      add(
          "<rect class='%s' x='%.2f%%' y='%.1f' width='%.2f%%' height='%.1f'/>",
          style, 100 * x, y, 100 * width, tall);
    }
  }

  void line(String style, double x1, int y1, double x2, int y2) {
    add(
        "<line class='%s' x1='%.2f%%' y1='%d' x2='%.2f%%' y2='%d'/>",
        style, 100 * x1, y1, 100 * x2, y2);
  }

  void dot(String style, double x, int y) {
    add("<circle class='%s' cx='%.2f%%' cy='%d' r='6'/>", style, 100 * x, y);
  }

  /** Text at an edge is aligned to it, and any other is centred. */
  void text(String style, double x, int y, String text) {
    String anchor = x == 0 ? "start" : x == 1 ? "end" : "middle";
    add(
        "<text class='%s' x='%.2f%%' y='%d' text-anchor='%s'>%s</text>",
        style, 100 * x, y, anchor, Markup.escape(text));
  }

  /** A row's name on the left, and its figure on the right. */
  void heading(int y, String name, String figure) {
    text("name", 0, y, name);
    text("figure", 1, y, figure);
  }

  String finish(String description) {
    return "<svg width='100%%' height='%d' role='img' aria-label='%s'>\n%s</svg>"
        .formatted(height, Markup.escape(description), shapes);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void add(String format, Object... values) {
    shapes.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
