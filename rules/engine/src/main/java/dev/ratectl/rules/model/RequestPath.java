package dev.ratectl.rules.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * A normalised request path. Spellings that servers treat as the same path are equal: {@code
 * //LOGIN/}, {@code /%6Cogin}, {@code /x/../login} and {@code /login;a=1?b} are all {@code /login}.
 */
public final class RequestPath {
  /**
   * A dot segment or a parameter, with its characters and its slashes encoded any number of times.
   */
  private static final Pattern AMBIGUOUS =
      Pattern.compile(
          "(?:^|[/\\\\]|%(?:25)*+(?:2f|5c))(?:\\.|%(?:25)*+2e){1,2}(?:$|[/\\\\]|%(?:25)*+(?:2f|5c|3f|23|00))|;|%(?:25)*+3b",
          Pattern.CASE_INSENSITIVE);

  private final List<String> segments;

  private final boolean ambiguous;

  private RequestPath(List<String> segments, boolean ambiguous) {
    this.ambiguous = ambiguous;
    this.segments = Collections.unmodifiableList(segments);
  }

  /** Normalises a raw request target. It accepts any text, and never fails. */
  public static RequestPath of(String target) {
    int end = indexOrEnd(target, '#', indexOrEnd(target, '?', target.length()));
    List<String> segments = new ArrayList<>(6);
    int start = pathStart(target, end);
    boolean ambiguous = target.startsWith("#", end);
    while (start < end) {
      int slash = indexOrEnd(target, '/', start, end);
      String raw = target.substring(start, slash);
      ambiguous = ambiguous || isAmbiguous(raw);
      String segment = normalise(raw);
      if (segment.equals("..")) {
        if (!segments.isEmpty()) {
          segments.remove(segments.size() - 1);
        }
      } else if (!segment.isEmpty() && !segment.equals(".")) {
        segments.add(segment);
      }
      start = slash + 1;
    }
    return new RequestPath(segments, ambiguous);
  }

  /** Returns the decoded, non-empty segments. A segment may contain a slash sent as {@code %2F}. */
  public List<String> segments() {
    return segments;
  }

  /**
   * Returns whether the application could take the path for another one than its normalised form,
   * because it had a dot segment, a {@code ;} parameter or a fragment. Equality ignores this.
   */
  @ApiStatus.Internal
  public boolean isAmbiguous() {
    return ambiguous;
  }

  private static boolean isAmbiguous(String rawSegment) {
    boolean plain =
        !rawSegment.startsWith(".")
            && hasOnlyHarmlessEscapes(rawSegment)
            && rawSegment.indexOf(';') < 0
            && rawSegment.indexOf('\\') < 0;
    // The digits of an escape can be encoded too, as in %25%32%65.
    return !plain
        && (AMBIGUOUS.matcher(rawSegment).find() || AMBIGUOUS.matcher(decode(rawSegment)).find());
  }

  /** Spares a common escape such as {@code %20} the search, which costs more than the rest. */
  private static boolean hasOnlyHarmlessEscapes(String raw) {
    for (int at = raw.indexOf('%'); at >= 0; at = raw.indexOf('%', at + 1)) {
      if (!isEscape(raw, at)
          || "%./\\;".indexOf(HexFormat.fromHexDigits(raw, at + 1, at + 3)) >= 0) {
        return false;
      }
    }
    return true;
  }

  /** A client may send {@code GET http://host/login}, and servers route that as {@code /login}. */
  private static int pathStart(String target, int end) {
    if (target.startsWith("/")) {
      return 1;
    }
    int slash = indexOrEnd(target, '/', end);
    boolean absolute = slash < end && target.startsWith("://", slash - 1);
    return absolute ? indexOrEnd(target, '/', slash + 2, end) : 0;
  }

  private static int indexOrEnd(String text, char wanted, int end) {
    return indexOrEnd(text, wanted, 0, end);
  }

  private static int indexOrEnd(String text, char wanted, int start, int end) {
    int at = text.indexOf(wanted, start);
    return at < 0 ? end : Math.min(at, end);
  }

  private static String normalise(String raw) {
    String decoded = raw.indexOf('%') < 0 ? raw : decode(raw);
    return lowerAscii(decoded.substring(0, indexOrEnd(decoded, ';', decoded.length())));
  }

  /** An escape that is malformed, or is not valid UTF-8, stays as it was written. */
  private static String decode(String raw) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    CharBuffer text = CharBuffer.allocate(raw.length());
    ByteBuffer run = ByteBuffer.allocate(raw.length() / 3);
    int at = 0;
    while (at < raw.length()) {
      int start = at;
      for (run.clear(); isEscape(raw, at); at += 3) {
        run.put((byte) HexFormat.fromHexDigits(raw, at + 1, at + 3));
      }
      run.flip();
      while (decoder.reset().decode(run, text, true).isError()) {
        int bad = start + 3 * run.position();
        text.put(raw, bad, bad + 3);
        run.get();
      }
      if (at == start) {
        text.put(raw.charAt(at++));
      }
    }
    return text.flip().toString();
  }

  private static boolean isEscape(String text, int at) {
    return at + 2 < text.length()
        && text.charAt(at) == '%'
        && HexFormat.isHexDigit(text.charAt(at + 1))
        && HexFormat.isHexDigit(text.charAt(at + 2));
  }

  private static String lowerAscii(String text) {
    char[] lowered = null;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 'A' && c <= 'Z') {
        lowered = lowered == null ? text.toCharArray() : lowered;
        lowered[i] = (char) (c - 'A' + 'a');
      }
    }
    return lowered == null ? text : new String(lowered);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RequestPath path && segments.equals(path.segments);
  }

  @Override
  public int hashCode() {
    return segments.hashCode();
  }

  /** For display. A slash inside a segment is shown as {@code %2f}. */
  @Override
  public String toString() {
    StringJoiner path = new StringJoiner("/", "/", "");
    for (String segment : segments) {
      path.add(segment.replace("/", "%2f"));
    }
    return path.toString();
  }
}
