package dev.ratectl.gateway.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.coyote.InputBuffer;
import org.apache.coyote.Request;
import org.apache.tomcat.util.net.ApplicationBufferHandler;

/** A request body that is collected piece by piece, and then read by a route from memory. */
final class BufferedBody implements InputBuffer {
  /** One byte more than any route accepts, so that a route can tell that a body is too large. */
  private static final int MAX_KEPT_BYTES = JsonBodyParser.MAX_BYTES + 1;

  private final PieceReceiver piece = new PieceReceiver();
  private byte[] kept = {};
  private int keptLength;
  private long received;
  private boolean replayed;

  /** Takes the next piece from the connector, and returns false at the end of the body. */
  boolean readPiece(Request request) throws IOException {
    int length = request.doRead(piece);
    if (length > 0) {
      ByteBuffer source = piece.getByteBuffer();
      received += source.remaining();
      keep(source);
    }
    return length >= 0;
  }

  /** A ByteArrayOutputStream would grow to twice the limit, for each of a thousand slow clients. */
  private void keep(ByteBuffer source) {
    int newLength = Math.min(keptLength + source.remaining(), MAX_KEPT_BYTES);
    if (newLength > kept.length) {
      kept = Arrays.copyOf(kept, Math.min(2 * newLength, MAX_KEPT_BYTES));
    }
    source.get(kept, keptLength, newLength - keptLength).position(source.limit());
    keptLength = newLength;
  }

  /** Returns the size so far, including what was too much to keep. */
  long received() {
    return received;
  }

  @Override
  public int doRead(ApplicationBufferHandler reader) {
    if (available() == 0) {
      return -1;
    }
    replayed = true;
    reader.setByteBuffer(ByteBuffer.wrap(kept, 0, keptLength));
    return keptLength;
  }

  @Override
  public int available() {
    return replayed ? 0 : keptLength;
  }

  private static final class PieceReceiver implements ApplicationBufferHandler {
    private ByteBuffer bytes = EMPTY_BUFFER;

    @Override
    public void setByteBuffer(ByteBuffer buffer) {
      bytes = buffer;
    }

    @Override
    public ByteBuffer getByteBuffer() {
      return bytes;
    }

    @Override
    public void expand(int size) {
      // The buffer belongs to the connector, which has already enlarged it.
    }
  }
}
