package dev.ratectl.shell.framework.output;

/** What a piece of text means, which a terminal shows as colour. */
public enum Style {
  PLAIN(""),
  STRONG("1"),
  FAINT("2"),
  GOOD("32"),
  WARN("33"),
  BAD("1;31"),
  ACCENT("36");

  /** Text with its style. */
  public record Span(Style style, String text) {}

  private final String code;

  Style(String code) {
    this.code = code;
  }

  public Span of(Object text) {
    return new Span(this, text.toString());
  }

  String paint(String text) {
    return this == PLAIN || text.isEmpty() ? text : "\033[" + code + "m" + text + "\033[0m";
  }
}
