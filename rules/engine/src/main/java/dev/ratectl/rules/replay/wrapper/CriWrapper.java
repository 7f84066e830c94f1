package dev.ratectl.rules.replay.wrapper;

import org.jspecify.annotations.Nullable;

/** A Kubernetes node's files: {@code TIME stdout F text}, with {@code P} for a partial line. */
final class CriWrapper implements LogWrapper {
  @Override
  public String name() {
    return "Kubernetes CRI";
  }

  @Override
  public @Nullable Payload unwrap(String line) {
    int stream = TimestampWrapper.end(line, 0);
    if (stream < 0 || !(line.startsWith("stdout ", stream) || line.startsWith("stderr ", stream))) {
      return null;
    }
    int tag = stream + "stdout ".length();
    boolean partial = line.startsWith("P", tag);
    if (!partial && !line.startsWith("F", tag)) {
      return null;
    }
    int space = line.indexOf(' ', tag);
    String text = space < 0 ? "" : line.substring(space + 1);
    return new Payload(text, line.substring(stream, tag), partial);
  }
}
