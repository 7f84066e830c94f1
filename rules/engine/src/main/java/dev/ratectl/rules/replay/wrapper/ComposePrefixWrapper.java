package dev.ratectl.rules.replay.wrapper;

import org.jspecify.annotations.Nullable;

/**
 * {@code docker compose logs}: {@code web-1 | text}, where the name is padded and may be coloured.
 */
final class ComposePrefixWrapper implements LogWrapper {
  private static final String RESET_COLOUR = "\033[0m";

  @Override
  public String name() {
    return "docker compose logs";
  }

  @Override
  public @Nullable Payload unwrap(String line) {
    int nameEnd = line.startsWith("{") ? -1 : line.indexOf(' ');
    int bar = nameEnd;
    while (line.startsWith(" ", bar)) {
      bar++;
    }
    if (!line.startsWith("|", bar)) {
      return null;
    }
    // Compose 1 resets the colour before the space, and later versions after it.
    int text = skip(line, skip(line, skip(line, bar + 1, RESET_COLOUR), " "), RESET_COLOUR);
    return new Payload(line.substring(text), line.substring(0, nameEnd), false);
  }

  private static int skip(String line, int at, String optional) {
    return line.startsWith(optional, at) ? at + optional.length() : at;
  }
}
