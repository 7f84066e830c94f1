package dev.ratectl.shell.framework.spec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The parsed and validated values of a command's options. */
public final class Arguments {
  private record ParsedValue(String text, Object value) {}

  private final Map<String, List<ParsedValue>> byLabel = new HashMap<>();

  /** Validates and stores a value. An error message names {@code source} as the value's origin. */
  public void add(Option<?> option, String text, String source) {
    ParsedValue given = new ParsedValue(text, option.parse(text, source));
    List<ParsedValue> earlier = byLabel.computeIfAbsent(option.label(), label -> new ArrayList<>());
    if (!earlier.isEmpty() && !option.isRepeatable()) {
      if (earlier.get(0).text().equals(text)) {
        return;
      }
      throw CommandException.badInput(option.label() + " is given twice, with different values.");
    }
    earlier.add(given);
  }

  public boolean contains(Option<?> option) {
    return byLabel.containsKey(option.label());
  }

  /**
   * Copies the values of these options into {@code variables}, so that nested commands inherit
   * them. A repeated option gives one line for each value.
   */
  public void copyToVariables(List<Option<?>> options, Map<String, String> variables) {
    for (Option<?> option : options) {
      if (contains(option)) {
        variables.put(option.variable(), String.join("\n", texts(option)));
      }
    }
  }

  /** The values as they were typed. */
  public List<String> texts(Option<?> option) {
    return byLabel.getOrDefault(option.label(), List.of()).stream().map(ParsedValue::text).toList();
  }

  @SuppressWarnings("unchecked") // Each value came from this option's own parser.
  public <T> List<T> values(Option<T> option) {
    List<T> values = new ArrayList<>();
    for (ParsedValue given : byLabel.getOrDefault(option.label(), List.of())) {
      values.add((T) given.value());
    }
    return values;
  }
}
