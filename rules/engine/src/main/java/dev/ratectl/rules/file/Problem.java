package dev.ratectl.rules.file;

import org.jspecify.annotations.Nullable;

/**
 * One problem in a rule file or in a rule's fields.
 *
 * @param line starts at 1, and is 0 if there is no file
 * @param key the rule's key that caused it, as a rule file spells it; null if no single key did
 */
public record Problem(int line, @Nullable String key, String message) {
  /** Formats the problem, as in {@code rules.yaml:14: rule "login" has no "limit".} */
  String format(String source) {
    return line == 0 ? message : source + ":" + line + ": " + message;
  }
}
