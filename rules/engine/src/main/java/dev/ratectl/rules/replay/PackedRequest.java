package dev.ratectl.rules.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.http.TrustedHops;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.RequestValues;
import dev.ratectl.rules.replay.format.LogLine;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A request while it waits to be put in time order. Packed into bytes, it takes a fraction of the
 * memory of its objects.
 */
final class PackedRequest {
  /** The method, the target, the user and the host. A name and a value follow for each header. */
  private static final int FIXED_TEXTS = 4;

  /** A length below this takes one byte. Any other is this byte, followed by an int. */
  private static final int LONG_LENGTH = 0xFF;

  private static final byte[] EMPTY = {};

  private final long millis;
  private final int fileRank;
  private final byte[] bytes;

  /**
   * Wraps packed bytes.
   *
   * @param fileRank of two requests at the same time, the one with the lower rank comes first
   */
  PackedRequest(long millis, int fileRank, byte[] bytes) {
    this.millis = millis;
    this.fileRank = fileRank;
    this.bytes = bytes;
  }

  static PackedRequest of(LogLine line, TrustedHops.Client client, int fileRank) {
    byte[][] texts = {
      encode(line.method()), encode(line.target()), encode(line.user()), encode(line.host())
    };
    if (!line.headers().isEmpty()) {
      texts = withHeaders(texts, line.headers());
    }
    int size = 2 * Long.BYTES + 1 + sizeOfLength(texts.length);
    for (byte[] text : texts) {
      size += sizeOfLength(text.length) + text.length;
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    out.putLong(client.address().high()).putLong(client.address().low());
    out.put((byte) (client.unreadable() ? 1 : 0));
    putLength(out, texts.length);
    for (byte[] text : texts) {
      putLength(out, text.length);
      out.put(text);
    }
    return new PackedRequest(line.millis(), fileRank, out.array());
  }

  /** Reads the request that starts at the buffer's position. */
  static Request unpack(ByteBuffer in, RecentPaths paths) {
    ClientAddress address = new ClientAddress(in.getLong(), in.getLong());
    boolean unreadable = in.get() != 0;
    int headerCount = (getLength(in) - FIXED_TEXTS) / 2;
    String method = getText(in);
    RequestPath path = paths.of(getText(in));
    String user = getText(in);
    String host = getText(in);
    return new Request(
        address,
        user,
        null,
        method,
        path,
        host.isEmpty() ? null : host,
        headerCount == 0 ? RequestValues.NONE : getHeaders(in, headerCount),
        RequestValues.NONE,
        unreadable);
  }

  long millis() {
    return millis;
  }

  int fileRank() {
    return fileRank;
  }

  byte[] bytes() {
    return bytes;
  }

  private static byte[] encode(String text) {
    return text.isEmpty() ? EMPTY : text.getBytes(UTF_8);
  }

  private static byte[][] withHeaders(byte[][] fixed, Map<String, List<String>> headers) {
    List<byte[]> texts = new ArrayList<>(List.of(fixed));
    headers.forEach(
        (name, values) -> {
          for (String value : values) {
            texts.add(encode(name));
            texts.add(encode(value));
          }
        });
    return texts.toArray(byte[][]::new);
  }

  private static RequestValues getHeaders(ByteBuffer in, int count) {
    Map<String, List<String>> headers = new HashMap<>();
    for (int i = 0; i < count; i++) {
      headers.computeIfAbsent(getText(in), unused -> new ArrayList<>()).add(getText(in));
    }
    return name -> headers.getOrDefault(name, List.of());
  }

  private static String getText(ByteBuffer in) {
    int length = getLength(in);
    if (length == 0) {
      return "";
    }
    int start = in.position();
    in.position(start + length);
    return new String(in.array(), in.arrayOffset() + start, length, UTF_8);
  }

  private static int sizeOfLength(int length) {
    return length < LONG_LENGTH ? 1 : 1 + Integer.BYTES;
  }

  private static void putLength(ByteBuffer out, int length) {
    out.put((byte) Math.min(length, LONG_LENGTH));
    if (length >= LONG_LENGTH) {
      out.putInt(length);
    }
  }

  private static int getLength(ByteBuffer in) {
    int length = Byte.toUnsignedInt(in.get());
    return length < LONG_LENGTH ? length : in.getInt();
  }
}
