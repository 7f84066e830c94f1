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
 * UTF-8, with each byte that is not UTF-8 read as Windows-1252. That reads a file in either, and
 * also one that two editors have worked on, with no need to see all of it first.
 */
final class LenientUtf8 extends Reader {
  private static final int SIZE = 32 * 1024;

  private final InputStream in;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(SIZE);
  private final CharBuffer decoded = CharBuffer.allocate(SIZE).flip();
  private boolean ended;

  LenientUtf8(InputStream in) {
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

  /** No byte makes more than one character, so all that is read fits. */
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
