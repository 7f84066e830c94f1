package dev.ratectl.rules.replay.json;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A place in a JSON object, and the value that the most recently read line has there. */
public final class JsonField {
  private static final int BUCKETS = 256;

  /** A hash table that is searched by a part of a line, so that no name has to be copied. */
  private @Nullable Child[] children = new Child[0];

  private boolean present;
  private String scalar = "";
  private String text = "";
  private List<String> elements = List.of();

  private record Child(String name, JsonField field, @Nullable Child next) {}

  JsonField() {}

  /** Asks the reader to keep a field of this object. Letter case plays no part in a name. */
  public JsonField child(String name) {
    JsonField known = find(name, 0, name.length());
    return known == null ? add(name.strip(), new JsonField()) : known;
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
    return add(path, field);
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
    return text;
  }

  /** Returns the elements of an array, or else the text if there is any. */
  public List<String> values() {
    return text().isEmpty() ? elements : List.of(text());
  }

  /** Returns the text, or an array's elements with commas between them, as in one header line. */
  public String list() {
    List<String> values = values();
    return values.size() == 1 ? values.get(0) : String.join(",", values);
  }

  /** Returns the field that this part of the line names, if it was asked for. */
  @Nullable JsonField find(String line, int start, int end) {
    if (start == end || !hasChildren()) {
      return null;
    }
    if (line.charAt(start) == ' ' || line.charAt(end - 1) == ' ') {
      String stripped = line.substring(start, end).strip();
      return find(stripped, 0, stripped.length());
    }
    for (Child child = children[bucket(line, start, end)]; child != null; child = child.next()) {
      String name = child.name();
      if (name.length() == end - start
          && (line.startsWith(name, start)
              || line.regionMatches(true, start, name, 0, end - start))) {
        return child.field();
      }
    }
    return null;
  }

  boolean hasChildren() {
    return children.length > 0;
  }

  void set(String scalar, List<String> elements) {
    this.present = true;
    this.scalar = scalar;
    String stripped = scalar.strip();
    this.text = stripped.equals("-") ? "" : stripped;
    this.elements = elements;
  }

  void clear() {
    present = false;
    scalar = "";
    text = "";
    elements = List.of();
  }

  private JsonField add(String name, JsonField field) {
    if (!name.isEmpty()) {
      children = hasChildren() ? children : new Child[BUCKETS];
      int bucket = bucket(name, 0, name.length());
      children[bucket] = new Child(name, field, children[bucket]);
    }
    return field;
  }

  /** The low five bits of a letter are the same in both cases. */
  private static int bucket(String text, int start, int end) {
    int letters = (text.charAt(start) & 31) * 31 + (text.charAt(end - 1) & 31);
    return (letters * 31 + end - start) & (BUCKETS - 1);
  }
}
