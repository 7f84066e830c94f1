package dev.ratectl.rules.file;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Undoes what copying from a web page or a chat does to a file. Every line keeps its number. */
final class PastedText {
  private static final Pattern FENCE = Pattern.compile("(?m)^\\h*+(?:```|~~~)[`~]*+[\\h\\w]*+$");
  private static final Pattern UNUSUAL_SPACE = Pattern.compile("[\\h&&[^ \\t]]");

  /** Matches quoted text too, so that the spaces inside it are passed over. */
  private static final Pattern SPACES =
      Pattern.compile(
          "(?m)(?<!\\w)(?:\"(?:[^\"\\\\\\n]++|\\\\.)*+\"?|'[^'\\n]*+'?)"
              + "|(?<indentation>^[\\h-]++)|(?<inner>\\h++)");

  private static final Pattern COMMENT = Pattern.compile("[\\h&&[^ \\t]]#\\h");

  private static final Pattern HIDDEN_QUOTE = Pattern.compile(": *+[\\h&&[^ \\t]]\\h*+[\"']");

  private PastedText() {}

  static String clean(String text, String source) {
    return withPlainSpaces(withoutFences(text, source));
  }

  /** Returns whether a word processor's quotes surround a value. YAML takes them for text. */
  static boolean hasCurlyQuotes(String value) {
    return value.length() > 1
        && "“”‘’„".indexOf(value.charAt(0)) >= 0
        && "“”‘’".indexOf(value.charAt(value.length() - 1)) >= 0;
  }

  /** Returns whether a value seems to include a comment, which YAML starts only after a space. */
  static boolean hasSwallowedComment(String value) {
    return value.indexOf('#') >= 0 && COMMENT.matcher(value).find();
  }

  /** Returns whether a no-break space before a quoted value would make the quotes part of it. */
  static boolean hidesQuotes(String text) {
    return HIDDEN_QUOTE.matcher(text).find();
  }

  private static String withoutFences(String text, String source) {
    if (!text.contains("```") && !text.contains("~~~")) {
      return text;
    }
    return FENCE
        .matcher(text)
        .replaceAll(
            fence -> {
              String before = text.substring(0, fence.start());
              if (!isBlank(before) && !isBlank(text.substring(fence.end()))) {
                throw new InvalidRules(
                    source,
                    (int) before.lines().count() + 1,
                    "this line is a Markdown code fence, with text on both sides. Keep only what is inside the code block.");
              }
              return "";
            });
  }

  private static boolean isBlank(String text) {
    return ScalarParser.trim(text).isEmpty();
  }

  /** Replaces a no-break space where the syntax needs a space, and keeps one inside a value. */
  private static String withPlainSpaces(String text) {
    if (!UNUSUAL_SPACE.matcher(text).find()) {
      return text;
    }
    StringBuilder plain = new StringBuilder(text);
    Matcher spaces = SPACES.matcher(text);
    while (spaces.find()) {
      if (spaces.start("indentation") >= 0
          || (spaces.start("inner") >= 0 && isBesideSyntax(text, spaces))) {
        for (int i = spaces.start(); i < spaces.end(); i++) {
          if (Character.isSpaceChar(text.charAt(i))) {
            plain.setCharAt(i, ' ');
          }
        }
      }
    }
    return plain.toString();
  }

  private static boolean isBesideSyntax(String text, MatchResult spaces) {
    char before = text.charAt(spaces.start() - 1);
    char after = spaces.end() == text.length() ? '\n' : text.charAt(spaces.end());
    return ":[{".indexOf(before) >= 0
        || "#]}\n".indexOf(after) >= 0
        || (before == ',' && "\"'[{".indexOf(after) >= 0);
  }
}
