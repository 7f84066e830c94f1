package dev.ratectl.gateway.http;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.coyote.InputBuffer;
import org.apache.coyote.Request;
import org.apache.tomcat.util.net.ApplicationBufferHandler;

/** A request body that is collected piece by piece, and then read by a route from memory. */
public final class BufferedBody implements InputBuffer {
  /** One byte more than any route accepts, so that a route can tell that a body is too large. */
  private static final int MAX_KEPT_BYTES = JsonBodyParser.MAX_BYTES + 1;

  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private final PieceReceiver piece = new PieceReceiver();
  private long received;
  private boolean replayed;

  /** Reads a body that has arrived. Of one that is too large, it returns only enough to tell. */
  public static byte[] readAll(Request request) throws IOException {
    BufferedBody body = new BufferedBody();
    while (body.readPiece(request)) {
      // Each call keeps its piece.
    }
    return body.kept.toByteArray();
  }

  /** Takes the next piece from the connector, and returns false at the end of the body. */
  boolean readPiece(Request request) throws IOException {
    int length = request.doRead(piece);
    if (length > 0) {
      ByteBuffer source = piece.getByteBuffer();
      byte[] bytes = new byte[source.remaining()];
      source.get(bytes);
      kept.write(bytes, 0, Math.min(bytes.length, MAX_KEPT_BYTES - kept.size()));
      received += bytes.length;
    }
    return length >= 0;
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
    reader.setByteBuffer(ByteBuffer.wrap(kept.toByteArray()));
    return kept.size();
  }

  @Override
  public int available() {
    return replayed ? 0 : kept.size();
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
