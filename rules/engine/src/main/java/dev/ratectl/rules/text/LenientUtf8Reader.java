package dev.ratectl.rules.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/**
 * Decodes UTF-8, and reads each invalid byte as Windows-1252. This handles a file in either
 * encoding, or in a mix of both, without scanning all of it first.
 */
final class LenientUtf8Reader extends Reader {
  private static final int BUFFER_SIZE = 32 * 1024;

  private final InputStream in;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE);
  private final CharBuffer decoded = CharBuffer.allocate(BUFFER_SIZE).flip();
  private boolean ended;

  LenientUtf8Reader(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!decoded.hasRemaining()) {
      if (ended) {
        return -1;
      }
      fill();
    }
    int count = Math.min(length, decoded.remaining());
    decoded.get(into, offset, count);
    return count;
  }

  /** A byte never decodes to more than one character, so the output buffer cannot overflow. */
  private void fill() throws IOException {
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
    decoded.clear();
    while (decoder.decode(bytes, decoded, ended).isError()) {
      decoded.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
    }
    bytes.compact();
    decoded.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
