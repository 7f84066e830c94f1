package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TypoSuggestions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Parses an enum constant, ignoring letter case and word separators. */
final class EnumParser {
  private EnumParser() {}

  static <E extends Enum<E>> E parse(String text, E[] values, String what) {
    String wanted = normalise(text);
    for (E value : values) {
      if (normalise(value.name()).equals(wanted)) {
        return value;
      }
    }
    List<String> names = Arrays.stream(values).map(E::toString).toList();
    String hint = TypoSuggestions.didYouMean(text, names);
    throw RulesException.badInput(
        QuotedText.of(text)
            + " is not "
            + what
            + "."
            + (hint.isEmpty() ? " Choose from " + String.join(", ", names) + "." : hint));
  }

  private static String normalise(String text) {
    return text.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "").replace(" ", "");
  }
}
