package dev.ratectl.rules.replay.json;

import java.util.ArrayList;
import java.util.List;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Streams through a JSON line once, however many formats and wrappers look at it. They ask for
 * their fields under {@link #root} before the first line, and all other values are passed over.
 */
public final class JsonLineReader {
  private final JsonFactory factory =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();
  private final JsonField root = new JsonField();
  private final List<JsonField> filled = new ArrayList<>();
  private String current = "";
  private boolean valid;
  private int size;

  public JsonField root() {
    return root;
  }

  /** Fills the fields from the line, and returns false if it is not a JSON object. */
  public boolean read(String line) {
    if (!line.startsWith("{")) {
      return false;
    }
    if (!line.equals(current)) {
      current = line;
      // Without escape=json, nginx writes a quote as \x22, which JSON does not allow.
      valid = parse(line) || (line.contains("\\x") && parse(line.replace("\\x", "\\\\x")));
    }
    return valid;
  }

  /** Returns how many fields the object has at its top level. */
  public int size() {
    return size;
  }

  private boolean parse(String line) {
    filled.forEach(JsonField::clear);
    filled.clear();
    try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), line)) {
      parser.nextToken();
      size = readObject(parser, root);
      return true;
    } catch (JacksonException e) {
      return false;
    }
  }

  private int readObject(JsonParser parser, JsonField object) {
    int count = 0;
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      count++;
      JsonToken value = parser.nextToken();
      JsonField field = object.find(name);
      if (field == null || value == JsonToken.VALUE_NULL) {
        parser.skipChildren();
      } else if (value.isScalarValue()) {
        fill(field, parser.getString(), List.of());
      } else if (value == JsonToken.START_ARRAY) {
        fill(field, "", readArray(parser));
      } else if (field.hasChildren()) {
        readObject(parser, field);
      } else {
        parser.skipChildren();
      }
    }
    return count;
  }

  private static List<String> readArray(JsonParser parser) {
    List<String> elements = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken().isScalarValue()) {
        elements.add(parser.getString());
      }
      parser.skipChildren();
    }
    return elements;
  }

  private void fill(JsonField field, String scalar, List<String> elements) {
    field.set(scalar, elements);
    filled.add(field);
  }
}
