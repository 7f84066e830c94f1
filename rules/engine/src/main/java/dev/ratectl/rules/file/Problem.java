package dev.ratectl.rules.file;

import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong with a rule file or a rule's fields.
 *
 * @param line from 1, or 0 where there is no file
 * @param key the rule's key that is at fault, as a rule file spells it, if it is any one key
 */
public record Problem(int line, @Nullable String key, String message) {
  /** For example {@code rules.yaml:14: rule "login" has no "limit".} */
  String in(String source) {
    return line == 0 ? message : source + ":" + line + ": " + message;
  }
}
