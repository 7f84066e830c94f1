package dev.ratectl.rules.replay.json;

import java.util.ArrayList;
import java.util.List;

/**
 * Scans a JSON line once, however many formats and wrappers look at it. They ask for their fields
 * under {@link #root} before the first line.
 *
 * <p>Most of a line is of no interest, and this jumps over it from quote to quote. Jackson's
 * streaming parser interns every name and checks every character, which made a Caddy log take
 * nearly three times as long as a combined one. It also refuses the {@code \xNN} that nginx writes.
 */
public final class JsonLineReader {
  private static final int MALFORMED = -1;

  private final JsonField root = new JsonField();
  private final List<JsonField> filled = new ArrayList<>();
  private List<JsonField> sufficient = List.of();
  private String line = "";
  private boolean hasEscapes;
  private boolean valid;
  private int size;

  public JsonField root() {
    return root;
  }

  /** Leaves the rest of a line unread once all these fields are found. Put the last one first. */
  public void stopAfter(List<JsonField> fields) {
    sufficient = fields;
  }

  /** Fills the fields from the text, and returns false unless it is one JSON object. */
  public boolean read(String text) {
    if (!text.startsWith("{")) {
      return false;
    }
    if (!text.equals(line)) {
      line = text;
      hasEscapes = text.indexOf('\\') >= 0;
      size = 0;
      filled.forEach(JsonField::clear);
      filled.clear();
      int end = readObject(0, root);
      // A second object would be lost without being counted. Other text after the end is harmless.
      valid = end != MALFORMED && charAt(skipComma(end, '{')) != '{';
    }
    return valid;
  }

  /** Returns how many fields the object has at its top level. */
  public int size() {
    return size;
  }

  /** Like the methods below, it takes the index of a value and returns the index after it. */
  private int readObject(int start, JsonField object) {
    int at = skipSpaces(start + 1);
    while (charAt(at) == '"') {
      int nameEnd = skipString(at);
      int colon = skipSpaces(nameEnd);
      if (charAt(colon) != ':') {
        return MALFORMED;
      }
      size += object == root ? 1 : 0;
      JsonField field = object.find(line, at + 1, nameEnd - 1);
      int value = skipSpaces(colon + 1);
      at = skipComma(field == null ? skipValue(value) : readValue(value, field), '}');
      if (field != null && object == root && at != MALFORMED && canStop(at)) {
        return line.length();
      }
    }
    return charAt(at) == '}' ? at + 1 : MALFORMED;
  }

  /**
   * Only closing braces at the very end show that the line is whole, and holds no second object.
   */
  private boolean canStop(int at) {
    for (int i = 0; i < sufficient.size(); i++) {
      if (!sufficient.get(i).isPresent()) {
        return false;
      }
    }
    return !sufficient.isEmpty() && line.indexOf('}', at) >= line.length() - 2;
  }

  private int readValue(int start, JsonField field) {
    char first = charAt(start);
    if (first == '{') {
      return field.hasChildren() ? readObject(start, field) : skipValue(start);
    }
    if (first == '[') {
      return readArray(start, field);
    }
    int end = skipValue(start);
    if (end != MALFORMED && first != 'n') {
      fill(field, scalar(start, end), List.of());
    }
    return end;
  }

  private int readArray(int start, JsonField field) {
    List<String> elements = new ArrayList<>(1);
    int at = skipSpaces(start + 1);
    while (at != MALFORMED && charAt(at) != ']') {
      int end = skipValue(at);
      if (end != MALFORMED && "{[n".indexOf(charAt(at)) < 0) {
        elements.add(scalar(at, end));
      }
      at = skipComma(end, ']');
    }
    fill(field, "", elements);
    return at == MALFORMED ? MALFORMED : at + 1;
  }

  private int skipValue(int start) {
    char first = charAt(start);
    if (first == '"') {
      return skipString(start);
    }
    if (first == '{' || first == '[') {
      return skipNested(start);
    }
    int at = start;
    for (char c = first; c > ' ' && c != ',' && c != '}' && c != ']' && c != '"'; ) {
      c = charAt(++at);
    }
    return at == start ? MALFORMED : at;
  }

  private int skipNested(int start) {
    int depth = 0;
    int at = start;
    do {
      char c = charAt(at);
      if (c == 0) {
        return MALFORMED;
      }
      depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
      at = c == '"' ? skipString(at) : at + 1;
    } while (depth > 0);
    return at;
  }

  private int skipString(int start) {
    int quote =
        hasEscapes ? EscapedText.closingQuote(line, start + 1) : line.indexOf('"', start + 1);
    return quote < 0 ? MALFORMED : quote + 1;
  }

  /** A comma may also follow the last value, as it does in many hand-written nginx formats. */
  private int skipComma(int afterValue, char closer) {
    int at = skipSpaces(afterValue);
    char c = charAt(at);
    return c == ',' ? skipSpaces(at + 1) : c == closer ? at : MALFORMED;
  }

  private int skipSpaces(int from) {
    int at = from;
    while (charAt(at) == ' ' || charAt(at) == '\t') {
      at++;
    }
    return at;
  }

  /** Returns 0 at {@link #MALFORMED} and past the end, so that a failure passes up by itself. */
  private char charAt(int at) {
    return at >= 0 && at < line.length() ? line.charAt(at) : 0;
  }

  private String scalar(int start, int end) {
    int quotes = line.charAt(start) == '"' ? 1 : 0;
    String text = line.substring(start + quotes, end - quotes);
    return hasEscapes ? EscapedText.unescapeJson(text) : text;
  }

  private void fill(JsonField field, String scalar, List<String> elements) {
    field.set(scalar, elements);
    filled.add(field);
  }
}
