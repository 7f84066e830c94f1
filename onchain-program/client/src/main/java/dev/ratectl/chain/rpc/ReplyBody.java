package dev.ratectl.chain.rpc;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.util.zip.GZIPInputStream;

/** The body of a reply, inflated if it is compressed, and abandoned when it grows too large. */
final class ReplyBody extends InputStream {
  /** The largest account has 10 MiB, which is 13.4 MiB in base64. */
  static final long MAX_BYTES = 16L << 20;

  private static final long MIN_LISTING_BYTES = 64L << 20;

  private final InputStream in;
  private final String method;
  private final long maxListingBytes;
  private long total;
  private long entryStart;

  private ReplyBody(InputStream in, String method) {
    this.method = method;
    this.in = in;
    // What is kept of a listing is smaller than its JSON, so the limit can grow with the heap.
    maxListingBytes = Math.max(MIN_LISTING_BYTES, Runtime.getRuntime().maxMemory() / 4);
  }

  static InputStream of(HttpURLConnection http, Endpoint endpoint, String method)
      throws IOException {
    String encoding = http.getContentEncoding();
    if (encoding != null && !encoding.matches("(?i)|identity|(x-)?gzip")) {
      throw new RpcNodeException(
          RpcNodeException.Kind.UNUSABLE_REPLY,
          ("answered " + method + " with the compression \"" + endpoint.redact(encoding))
              + "\", but only gzip can be read");
    }
    return new ReplyBody(inflate(http.getInputStream(), http), method);
  }

  static InputStream inflate(InputStream raw, HttpURLConnection http) throws IOException {
    String encoding = http.getContentEncoding();
    return encoding != null && encoding.matches("(?i)(x-)?gzip") ? new GZIPInputStream(raw) : raw;
  }

  /** In a listing, {@link #MAX_BYTES} applies to each entry, since only one is held at a time. */
  void startEntry() {
    entryStart = total;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    total += Math.max(0, count);
    if (total - entryStart > MAX_BYTES) {
      throw tooLarge(MAX_BYTES, "a reply");
    }
    if (total > maxListingBytes) {
      throw tooLarge(
          maxListingBytes,
          "a listing. To raise it, give Java more memory, as with JAVA_OPTS=-Xmx8g");
    }
    return count;
  }

  private RpcNodeException tooLarge(long limit, String what) {
    return new RpcNodeException(
        RpcNodeException.Kind.OVERSIZED_REPLY,
        "answered "
            + method
            + " with more than "
            + (limit >> 20)
            + " MiB, which is the limit for "
            + what);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
