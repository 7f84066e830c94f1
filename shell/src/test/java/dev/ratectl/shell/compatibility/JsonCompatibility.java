package dev.ratectl.shell.compatibility;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * Compares two JSON outputs as a program that reads them would. Fields may be added. Every released
 * field keeps its type, and booleans and keywords such as {@code revision_conflict} keep their
 * values. Numbers, addresses, times and sentences may differ.
 */
final class JsonCompatibility {
  private static final Pattern KEYWORD =
      Pattern.compile("[A-Za-z_/+-]+|web2|\\w+_\\w+|(application|text)/.*");

  private JsonCompatibility() {}

  /** Describes each break, starting with the path to it. */
  static List<String> breaks(String path, JsonNode released, JsonNode current) {
    if (!typeOf(released).equals(typeOf(current))) {
      return List.of(path + " was " + typeOf(released) + " and is now " + typeOf(current));
    }
    List<String> breaks = new ArrayList<>();
    if (released.isObject()) {
      released.forEachEntry(
          (name, value) -> breaks.addAll(breaks(path + "/" + name, value, current.path(name))));
    } else if (released.isArray()) {
      released.forEach(element -> breaks.addAll(breaksOfClosest(path + "[]", element, current)));
    } else if (keepsItsValue(path, released) && !released.equals(current)) {
      breaks.add(path + " was " + released + " and is now " + current);
    }
    return breaks;
  }

  private static List<String> breaksOfClosest(String path, JsonNode released, JsonNode array) {
    return array
        .valueStream()
        .map(candidate -> breaks(path, released, candidate))
        .min(Comparator.comparingInt(List::size))
        .orElse(List.of(path + " is now empty"));
  }

  private static boolean keepsItsValue(String path, JsonNode value) {
    return path.endsWith("/x-ratectl-status")
        || value.isBoolean()
        || (value.isString() && KEYWORD.matcher(value.asString()).matches());
  }

  private static String typeOf(JsonNode value) {
    return value.isIntegralNumber() ? "INTEGER" : value.getNodeType().name();
  }
}
