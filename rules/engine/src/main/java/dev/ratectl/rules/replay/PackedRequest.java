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

  private final long millis;
  private final byte[] bytes;

  PackedRequest(long millis, byte[] bytes) {
    this.millis = millis;
    this.bytes = bytes;
  }

  static PackedRequest of(LogLine line, TrustedHops.Client client) {
    List<byte[]> texts = new ArrayList<>(FIXED_TEXTS);
    texts.add(line.method().getBytes(UTF_8));
    texts.add(line.target().getBytes(UTF_8));
    texts.add(line.user().getBytes(UTF_8));
    texts.add(line.host().getBytes(UTF_8));
    line.headers()
        .forEach(
            (name, values) -> {
              for (String value : values) {
                texts.add(name.getBytes(UTF_8));
                texts.add(value.getBytes(UTF_8));
              }
            });
    int size = 2 * Long.BYTES + 1 + sizeOfLength(texts.size());
    for (byte[] text : texts) {
      size += sizeOfLength(text.length) + text.length;
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    out.putLong(client.address().high()).putLong(client.address().low());
    out.put((byte) (client.unreadable() ? 1 : 0));
    putLength(out, texts.size());
    for (byte[] text : texts) {
      putLength(out, text.length);
      out.put(text);
    }
    return new PackedRequest(line.millis(), out.array());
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

  byte[] bytes() {
    return bytes;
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
