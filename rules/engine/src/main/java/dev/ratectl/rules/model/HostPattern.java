package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A rule's host: an exact name, or {@code *.example.com} for every name below {@code example.com}
 * at any depth. Letter case, a port and a final dot play no part in matching. It is displayed and
 * compared as it was written.
 */
public final class HostPattern {
  /** The longest name that DNS allows. */
  @ApiStatus.Internal public static final int MAX_LENGTH = 253;

  private static final Pattern VALID =
      Pattern.compile("(\\*\\.)?[a-z0-9_-]+(\\.[a-z0-9_-]+)*|\\[[0-9a-f:.]+]");

  private final String text;
  private final String normalised;

  private HostPattern(String text, String normalised) {
    this.text = text;
    this.normalised = normalised;
  }

  public static HostPattern parse(String text) {
    String normalised = normalise(text);
    boolean onlyHostAndPort = text.matches("[^/@\\s]*") && !text.matches(".*:.*[^0-9\\]]");
    if (!onlyHostAndPort
        || normalised.length() > MAX_LENGTH
        || !VALID.matcher(normalised).matches()) {
      throw RulesException.badInput("the host " + QuotedText.of(text) + " " + problem(text));
    }
    return new HostPattern(text, normalised);
  }

  /** Returns the host in lower case, without its port and its final dot. */
  @ApiStatus.Internal
  public static String normalise(String host) {
    String name = host.strip();
    int port = name.indexOf(':', name.startsWith("[") ? Math.max(0, name.indexOf(']')) : 0);
    int end = port < 0 ? name.length() : port;
    while (end > 0 && name.charAt(end - 1) == '.') {
      end--;
    }
    return name.substring(0, end).toLowerCase(Locale.ROOT);
  }

  /** Returns the exact name, or for a wildcard what follows the star: {@code .example.com}. */
  @ApiStatus.Internal
  public String key() {
    return isWildcard() ? normalised.substring(1) : normalised;
  }

  @ApiStatus.Internal
  public boolean isWildcard() {
    return normalised.startsWith("*");
  }

  /** Returns whether it matches a host as {@link Request#host()} gives it. */
  @ApiStatus.Internal
  public boolean matches(@Nullable String host) {
    return host != null && (isWildcard() ? host.endsWith(key()) : host.equals(normalised));
  }

  private static String problem(String text) {
    if (text.contains("/")) {
      return "has a scheme or a path. Give only the name, as in api.example.com.";
    }
    if (text.equals("*")) {
      return "would match every host. Leave the key out.";
    }
    if (text.contains("*")) {
      return "is not a pattern. Write * only as the first label, as in *.example.com.";
    }
    return text.chars().anyMatch(c -> c > 0x7f)
        ? "is not ASCII. Give its Punycode form, which starts with xn--, as browsers send it."
        : "is not a host name. Give one name, as in api.example.com or *.example.com.";
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof HostPattern pattern && text.equals(pattern.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
