package dev.ratectl.rules.http;

import dev.ratectl.rules.model.RequestValues;
import java.net.URL;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Looks up the claims of a verified token by name. A dot in a name leads into a nested object,
 * unless it is part of the claim's own name, as in {@code https://example.com/org.id}.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ClaimValues {
  private ClaimValues() {}

  /**
   * A claim has a value if it is a string or a whole number, and one for each of those in a list.
   * So has a URL, which is how Spring Security holds the issuer of a login.
   */
  public static RequestValues of(Map<String, ?> claims) {
    return name -> {
      Object claim = find(claims, name);
      if (claim instanceof Collection<?> items) {
        return items.stream().filter(ClaimValues::isUsable).map(String::valueOf).toList();
      }
      return isUsable(claim) ? List.of(String.valueOf(claim)) : List.of();
    };
  }

  private static @Nullable Object find(Map<?, ?> object, String name) {
    Object found = object.get(name);
    for (int dot = name.indexOf('.'); found == null && dot >= 0; dot = name.indexOf('.', dot + 1)) {
      if (object.get(name.substring(0, dot)) instanceof Map<?, ?> nested) {
        found = find(nested, name.substring(dot + 1));
      }
    }
    return found;
  }

  private static boolean isUsable(@Nullable Object value) {
    return value instanceof Long
        || value instanceof Integer
        || value instanceof URL
        || (value instanceof String text && !text.isEmpty());
  }
}
