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

  /** The buffer's text as a string, in which the JDK searches many characters at a time. */
  private String block = "";

  private int at;
  private int lineFeed;
  private int carriageReturn;
  private boolean afterCarriageReturn;
  private boolean unterminated;

  TruncatingLineReader(Reader in) {
    this.in = in;
  }

  /** Returns the next line without its line ending, or null at the end. */
  @Nullable String next() throws IOException {
    line.setLength(0);
    while (at < block.length() || fill()) {
      if (afterCarriageReturn && block.charAt(at) == '\n') {
        at++;
      }
      afterCarriageReturn = false;
      int start = at;
      at = lineEnd(start);
      boolean ended = at < block.length();
      if (ended && line.isEmpty()) {
        // Most lines lie within the block, and a builder would copy them one character at a time.
        return finishLine(block.substring(start, at));
      }
      line.append(buffer, start, Math.min(at - start, MAX_LINE_LENGTH - line.length()));
      if (ended) {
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
    lineFeed = -1;
    carriageReturn = -1;
    block = new String(buffer, 0, Math.max(0, in.read(buffer)));
    return !block.isEmpty();
  }

  /**
   * Each search is remembered, or a log with no carriage return would be searched for each line.
   */
  private int lineEnd(int start) {
    lineFeed = lineFeed < start ? find('\n', start) : lineFeed;
    carriageReturn = carriageReturn < start ? find('\r', start) : carriageReturn;
    return Math.min(lineFeed, carriageReturn);
  }

  private int find(char wanted, int start) {
    int found = block.indexOf(wanted, start);
    return found < 0 ? block.length() : found;
  }

  private String finishLine(String text) {
    afterCarriageReturn = block.charAt(at++) == '\r';
    return withoutByteOrderMark(text);
  }

  /** Concatenated files can have a byte-order mark at the start of any line. */
  private static String withoutByteOrderMark(String text) {
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
