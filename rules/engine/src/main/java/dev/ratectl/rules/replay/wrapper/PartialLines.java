package dev.ratectl.rules.replay.wrapper;

import java.util.LinkedHashMap;
import java.util.Map;

/** The beginnings of lines that a container runtime has split, one for each stream. */
final class PartialLines {
  /** As much as is read of a line that was not split. */
  private static final int MAX_LENGTH = 64 * 1024;

  private static final int MAX_STREAMS = 64;

  private final Map<String, StringBuilder> byStream = new LinkedHashMap<>();
  private int abandoned;

  boolean isEmpty() {
    return byStream.isEmpty();
  }

  void add(String stream, String piece) {
    append(byStream.computeIfAbsent(stream, unused -> new StringBuilder()), piece);
    if (byStream.size() > MAX_STREAMS) {
      byStream.remove(byStream.keySet().iterator().next());
      abandoned++;
    }
  }

  /** Returns the whole line that this piece ends. */
  String finish(String stream, String piece) {
    StringBuilder start = byStream.remove(stream);
    return start == null ? piece : append(start, piece).toString();
  }

  int unfinished() {
    return abandoned + byStream.size();
  }

  private static StringBuilder append(StringBuilder line, String piece) {
    return line.append(piece, 0, Math.min(piece.length(), MAX_LENGTH - line.length()));
  }
}
