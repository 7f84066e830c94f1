package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonField;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields in which a JSON format has the headers that the rules need. */
final class JsonHeaders {
  /** Caddy writes this for every cookie and credential, and Traefik where it is told to. */
  private static final String REDACTED = "REDACTED";

  private final Map<String, JsonField> fields = new HashMap<>();

  /** The function gives a header's field, or null if the format has none for it. */
  JsonHeaders(Set<String> names, Function<String, @Nullable JsonField> fieldOf) {
    for (String name : names) {
      JsonField field = fieldOf.apply(name);
      if (field != null) {
        fields.put(name, field);
      }
    }
  }

  /** Starts the fields of a line with its headers. */
  LineFields newLine(String format) {
    LineFields line = new LineFields(format);
    fields.forEach(
        (name, field) -> {
          List<String> values = field.values();
          line.header(name, values.contains(REDACTED) ? List.of() : values);
        });
    return line;
  }
}
