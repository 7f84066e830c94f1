package dev.ratectl.rules.replay.json;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A place in a JSON object, and the value that the most recently read line has there. */
public final class JsonField {
  /** Clients choose some of the names, such as those of headers. */
  private static final int MAX_SPELLINGS = 1000;

  private static final JsonField UNWANTED = new JsonField();

  private final Map<String, JsonField> children = new HashMap<>();

  /** Names as the log spells them, so that each is converted to lower case only once. */
  private final Map<String, JsonField> spellings = new HashMap<>();

  private boolean present;
  private String scalar = "";
  private List<String> elements = List.of();

  JsonField() {}

  /** Asks the reader to keep a field of this object. Letter case plays no part in a name. */
  public JsonField child(String name) {
    return children.computeIfAbsent(name.toLowerCase(Locale.ROOT), unused -> new JsonField());
  }

  /** Asks for several fields, for use with {@link #firstText}. */
  public List<JsonField> children(String... names) {
    return Stream.of(names).map(this::child).toList();
  }

  /** Asks for {@code a.b}, whether the log nests it or has a name with a dot in it. */
  public JsonField descendant(String path) {
    int dot = path.lastIndexOf('.');
    if (dot < 0) {
      return child(path);
    }
    JsonField field = descendant(path.substring(0, dot)).child(path.substring(dot + 1));
    children.putIfAbsent(path.toLowerCase(Locale.ROOT), field);
    return field;
  }

  /** Returns the text of the first field that has any. */
  public static String firstText(List<JsonField> fields) {
    for (int i = 0; i < fields.size(); i++) {
      String text = fields.get(i).text();
      if (!text.isEmpty()) {
        return text;
      }
    }
    return "";
  }

  public boolean isPresent() {
    return present;
  }

  /** Returns a string or a number exactly as it is, and is empty for any other value. */
  public String raw() {
    return scalar;
  }

  /** Returns the value without surrounding spaces. It is empty for the dash that means "none". */
  public String text() {
    String text = scalar.strip();
    return text.equals("-") ? "" : text;
  }

  /** Returns the elements of an array, or else the text if there is any. */
  public List<String> values() {
    return text().isEmpty() ? elements : List.of(text());
  }

  @Nullable JsonField find(String name) {
    JsonField field = spellings.get(name);
    if (field == null) {
      field = children.getOrDefault(name.strip().toLowerCase(Locale.ROOT), UNWANTED);
      if (spellings.size() < MAX_SPELLINGS && name.length() < 100) {
        spellings.put(name, field);
      }
    }
    return field == UNWANTED ? null : field;
  }

  boolean hasChildren() {
    return !children.isEmpty();
  }

  void set(String scalar, List<String> elements) {
    this.present = true;
    this.scalar = scalar;
    this.elements = elements;
  }

  void clear() {
    set("", List.of());
    present = false;
  }
}
