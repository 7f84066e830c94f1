package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.Failure;
import dev.ratectl.gateway.admin.Params;
import dev.ratectl.gateway.http.Refusal;
import dev.ratectl.rules.RulesException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The values that were typed into a form, and the validation error of each field. */
final class Form {
  /** The key of an error that belongs to the whole form and not to one field. */
  static final String WHOLE = "";

  private final Map<String, String> values;
  private final Map<String, String> errors = new HashMap<>();

  Form(Map<String, String> values) {
    this.values = values;
  }

  static Form sent(Params params, List<String> fields) {
    Map<String, String> values = new LinkedHashMap<>();
    fields.forEach(field -> values.put(field, params.text(field)));
    return new Form(values);
  }

  String value(String field) {
    return values.getOrDefault(field, "");
  }

  /** Returns an empty string if the field has no error. */
  String error(String field) {
    return errors.getOrDefault(field, "");
  }

  boolean hasErrors() {
    return !errors.isEmpty();
  }

  void reject(@Nullable String field, @Nullable String message) {
    String place = field != null && values.containsKey(field) ? field : WHOLE;
    errors.merge(place, Failure.sentence(String.valueOf(message)), (a, b) -> a + " " + b);
  }

  /**
   * Returns the parsed value. If parsing fails, records the error for that field and returns null.
   */
  <T> @Nullable T parse(String field, Function<String, @Nullable T> parser) {
    try {
      return parser.apply(value(field));
    } catch (RulesException | Refusal e) {
      reject(field, e.getMessage());
      return null;
    }
  }
}
