package dev.ratectl.rules.replay.wrapper;

import org.jspecify.annotations.Nullable;

/** The RFC 3339 time that {@code --timestamps} adds in kubectl, Docker and Docker Compose. */
final class TimestampWrapper implements LogWrapper {
  @Override
  public String name() {
    return "timestamped lines";
  }

  @Override
  public @Nullable Payload unwrap(String line) {
    int end = end(line, 0);
    return end < 0 ? null : Payload.whole(line.substring(end));
  }

  /** Returns the index after a timestamp and its space, or -1 if none starts at {@code from}. */
  static int end(String line, int from) {
    if (!hasShape(line, from, "0000-00-00T00:00:00")) {
      return -1;
    }
    int space = line.indexOf(' ', from);
    return space < 0 ? -1 : space + 1;
  }

  /** In a shape, {@code 0} is a digit, {@code ?} is any character, and the rest is literal. */
  static boolean hasShape(String line, int from, String shape) {
    if (line.length() < from + shape.length()) {
      return false;
    }
    for (int i = 0; i < shape.length(); i++) {
      char wanted = shape.charAt(i);
      char c = line.charAt(from + i);
      if (wanted == '0' ? c < '0' || c > '9' : wanted != '?' && wanted != c) {
        return false;
      }
    }
    return true;
  }
}
