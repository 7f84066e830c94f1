package dev.ratectl.rules.file;

import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads and writes JSON with Jackson's streaming API, which gives line numbers and starts fast. */
final class RuleJsonCodec {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_LEADING_ZEROS_FOR_NUMBERS)
          .build();

  private RuleJsonCodec() {}

  /**
   * Feeds every value of the text to the tree builder. Returns the syntax error, or null if none.
   */
  static @Nullable InvalidRules read(String text, DocumentTreeBuilder tree) {
    try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), text)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        int line = parser.currentTokenLocation().getLineNr();
        switch (token) {
          case START_OBJECT, START_ARRAY -> tree.start(line, token == JsonToken.START_OBJECT, null);
          case END_OBJECT, END_ARRAY -> tree.end();
          case VALUE_NULL -> tree.scalar(line, null, null);
          default -> tree.scalar(line, parser.getString(), null);
        }
      }
      return null;
    } catch (JacksonException e) {
      int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr());
      // Some messages end with Jackson's internal state or with advice for programmers. Cut that
      // off.
      String cause =
          e.getOriginalMessage()
              .replaceFirst("(?s)( \\((start marker|for |consider)|: enable `).*", "");
      return tree.error(line, "this is not valid JSON: " + cause + ".");
    }
  }

  /** Writes maps, lists, strings, longs and booleans on one line. */
  static String write(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
      write(value, json);
    }
    return text.toString();
  }

  private static void write(Object value, JsonGenerator json) {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      map.forEach((key, entry) -> write(entry, json.writeName(key.toString())));
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      list.forEach(item -> write(item, json));
      json.writeEndArray();
    } else if (value instanceof Long number) {
      json.writeNumber(number);
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else {
      json.writeString(value.toString());
    }
  }
}
