package dev.ratectl.rules.stats;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads the heavy hitters among the counts that a period's sorted set dropped. See add.lua. */
final class OverflowSketch {
  private static final JsonMapper JSON = new JsonMapper();

  private OverflowSketch() {}

  /** Returns nothing if the text is damaged. */
  static Optional<HeavyHitters.Summary<String>> parse(String text) {
    try {
      JsonNode fields = JSON.readTree(text);
      Map<String, Long> counts = new HashMap<>();
      for (int i = 2; i < fields.size(); i += 3) {
        counts.put(fields.required(i).stringValue(), fields.required(i + 1).longValue());
      }
      long maxUndercount = fields.required(0).longValue() + fields.required(1).longValue();
      return Optional.of(new HeavyHitters.Summary<>(counts, maxUndercount));
    } catch (JacksonException damaged) {
      return Optional.empty();
    }
  }
}
