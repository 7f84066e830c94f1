package dev.ratectl.rules.replay.source;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Splits text into lines, and truncates very long ones. */
final class TruncatingLineReader {
  /** By default, servers reject a request line of more than 8 KB, so this is ample. */
  static final int MAX_LINE_LENGTH = 64 * 1024;

  private final Reader in;
  private final char[] buffer = new char[32 * 1024];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private boolean afterCarriageReturn;
  private boolean unterminated;

  TruncatingLineReader(Reader in) {
    this.in = in;
  }

  /** Returns the next line without its line ending, or null at the end. */
  @Nullable String next() throws IOException {
    line.setLength(0);
    while (at < end || fill()) {
      if (afterCarriageReturn && buffer[at] == '\n') {
        at++;
      }
      afterCarriageReturn = false;
      int start = at;
      at = lineEnd(start);
      if (at < end && line.isEmpty()) {
        // Most lines lie within the buffer, and a builder would copy them one character at a time.
        return finishLine(new String(buffer, start, at - start));
      }
      line.append(buffer, start, Math.min(at - start, MAX_LINE_LENGTH - line.length()));
      if (at < end) {
        return finishLine(line.toString());
      }
    }
    unterminated = true;
    return line.isEmpty() ? null : withoutByteOrderMark(line.toString());
  }

  /** Returns whether the text ended before the last line read had a line ending. */
  boolean isUnterminated() {
    return unterminated;
  }

  private boolean fill() throws IOException {
    at = 0;
    end = Math.max(0, in.read(buffer));
    return end > 0;
  }

  private int lineEnd(int start) {
    for (int i = start; i < end; i++) {
      char c = buffer[i];
      if (c <= '\r' && (c == '\n' || c == '\r')) {
        return i;
      }
    }
    return end;
  }

  private String finishLine(String text) {
    afterCarriageReturn = buffer[at++] == '\r';
    return withoutByteOrderMark(text);
  }

  /** Concatenated files can have a byte-order mark at the start of any line. */
  private static String withoutByteOrderMark(String text) {
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
