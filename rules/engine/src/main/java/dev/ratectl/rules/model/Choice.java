package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.Quoted;
import dev.ratectl.rules.text.Suggestions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Parses an enum constant, ignoring letter case and word separators. */
final class Choice {
  private Choice() {}

  static <E extends Enum<E>> E parse(String text, E[] values, String what) {
    String wanted = letters(text);
    for (E value : values) {
      if (letters(value.name()).equals(wanted)) {
        return value;
      }
    }
    List<String> names = Arrays.stream(values).map(E::toString).toList();
    String hint = Suggestions.didYouMean(text, names);
    throw RulesException.badInput(
        Quoted.of(text)
            + " is not "
            + what
            + "."
            + (hint.isEmpty() ? " Choose from " + String.join(", ", names) + "." : hint));
  }

  private static String letters(String text) {
    return text.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "").replace(" ", "");
  }
}
