package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminError;
import dev.ratectl.gateway.admin.RequestParameters;
import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.rules.RulesException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The values that were typed into a form, and the validation error of each field. */
final class FormState {
  /** The key of an error that belongs to the whole form and not to one field. */
  static final String WHOLE_FORM = "";

  private final Map<String, String> values;
  private final Map<String, String> errors = new HashMap<>();

  FormState(Map<String, String> values) {
    this.values = values;
  }

  static FormState submitted(RequestParameters params, List<String> fields) {
    Map<String, String> values = new LinkedHashMap<>();
    fields.forEach(field -> values.put(field, params.text(field)));
    return new FormState(values);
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

  void addError(@Nullable String field, @Nullable String message) {
    String key = field != null && values.containsKey(field) ? field : WHOLE_FORM;
    errors.merge(key, AdminError.capitalise(String.valueOf(message)), (a, b) -> a + " " + b);
  }

  /**
   * Returns the parsed value. If parsing fails, records the error for that field and returns null.
   */
  <T> @Nullable T parse(String field, Function<String, @Nullable T> parser) {
    try {
      return parser.apply(value(field));
    } catch (RulesException | ClientErrorException e) {
      addError(field, e.getMessage());
      return null;
    }
  }
}
