package dev.ratectl.rules.replay.format;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An nginx {@code log_format}, as it is pasted: the whole directive, its quoted strings, or only
 * the text inside them.
 *
 * @param escaped false for {@code escape=none}
 */
record NginxDirective(String template, boolean escaped) {
  private static final Pattern HEAD =
      Pattern.compile("(log_format\\s+\\S+\\s+|[\\w-]+\\s+(?='|escape=))?(?:escape=(\\w+)\\s+)?");

  static NginxDirective parse(String pasted) {
    String text = pasted.strip();
    Matcher head = HEAD.matcher(text);
    String body = head.lookingAt() ? text.substring(head.end()) : text;
    boolean escaped = !"none".equals(head.group(2));
    boolean directive = body.length() < text.length();
    List<String> strings = strings(body, directive);
    if (strings == null && (directive || body.startsWith("'"))) {
      throw CustomLogFormat.invalid(
          "has a quote that is not closed, or text outside its quotes. Paste the whole log_format"
              + " directive.");
    }
    // "$remote_addr" "$request" on one line is the text of a format whose fields are all quoted.
    boolean quotedFields =
        strings != null
            && strings.size() > 1
            && !directive
            && body.startsWith("\"")
            && body.endsWith("\"")
            && !body.contains("\n");
    String template =
        strings == null || quotedFields ? body.replace("\\t", "\t") : String.join("", strings);
    return new NginxDirective(template.strip(), escaped);
  }

  /** Returns null unless the text is a series of strings, with perhaps a semicolon after them. */
  private static @Nullable List<String> strings(String text, boolean bareWords) {
    List<String> strings = new ArrayList<>();
    int at = 0;
    while (at < text.length() && text.charAt(at) != ';') {
      char first = text.charAt(at);
      if (Character.isWhitespace(first)) {
        at++;
      } else if (first == '#') {
        int lineEnd = text.indexOf('\n', at);
        at = lineEnd < 0 ? text.length() : lineEnd;
      } else if (first == '\'' || first == '"') {
        StringBuilder string = new StringBuilder();
        at = readString(text, at + 1, String.valueOf(first), string) + 1;
        if (at > text.length()) {
          return null;
        }
        strings.add(string.toString());
      } else if (bareWords && strings.isEmpty()) {
        // A shell removes the quotes of a directive that is pasted inside the same kind of quotes.
        return List.of(text.substring(at, text.length() - (text.endsWith(";") ? 1 : 0)));
      } else {
        return null;
      }
    }
    return at < text.length() && text.indexOf('$', at) >= 0 ? null : strings;
  }

  /** Returns the index of the closing quote, or the length of the text. */
  private static int readString(String text, int from, String quote, StringBuilder string) {
    int at = from;
    while (at < text.length() && !text.startsWith(quote, at)) {
      boolean backslash = text.charAt(at) == '\\' && at + 1 < text.length();
      int escape = backslash ? "\"'\\t".indexOf(text.charAt(at + 1)) : -1;
      string.append(escape < 0 ? text.charAt(at) : "\"'\\\t".charAt(escape));
      at += escape < 0 ? 1 : 2;
    }
    return at;
  }
}
