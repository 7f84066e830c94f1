package dev.ratectl.gateway.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.http.Refusal;
import dev.ratectl.rules.model.ClientAddress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.coyote.ActionCode;
import org.apache.coyote.ContinueResponseTiming;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.apache.tomcat.util.buf.ByteChunk;
import org.apache.tomcat.util.buf.MessageBytes;
import org.apache.tomcat.util.http.MimeHeaders;
import org.apache.tomcat.util.net.ApplicationBufferHandler;
import org.jspecify.annotations.Nullable;

/** One request to the check port, and the way to answer it. */
record Exchange(Request request, Response response) {
  ClientAddress peer() {
    request.action(ActionCode.REQ_HOST_ADDR_ATTRIBUTE, request);
    return ClientAddress.parse(request.remoteAddr().toString());
  }

  String method() {
    return request.getMethod();
  }

  /** As it was sent: not decoded, not normalised, and without the query. */
  String path() {
    return request.requestURI().toString();
  }

  /** The last line of that name, since a proxy that does not replace a header appends to it. */
  @Nullable String header(String name) {
    List<String> lines = headerLines(name);
    return lines.isEmpty() ? null : lines.get(lines.size() - 1);
  }

  List<String> headerLines(String name) {
    MimeHeaders headers = request.getMimeHeaders();
    List<String> lines = new ArrayList<>(1);
    for (int i = headers.findHeader(name, 0); i >= 0; i = headers.findHeader(name, i + 1)) {
      lines.add(text(headers.getValue(i)));
    }
    return lines;
  }

  byte[] body(int mostBytes) {
    if (request.getContentLengthLong() > mostBytes) {
      throw Refusal.tooLarge(mostBytes);
    }
    response.action(ActionCode.ACK, ContinueResponseTiming.ALWAYS);
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    Chunk chunk = new Chunk();
    try {
      while (request.doRead(chunk) >= 0) {
        byte[] bytes = new byte[chunk.bytes.remaining()];
        chunk.bytes.get(bytes);
        body.writeBytes(bytes);
        if (body.size() > mostBytes) {
          throw Refusal.tooLarge(mostBytes);
        }
      }
    } catch (IOException e) {
      throw Refusal.badRequest("The body stopped short, or its chunks are malformed.");
    }
    return body.toByteArray();
  }

  void setHeader(String name, String value) {
    response.setHeader(name, value);
  }

  void send(int status) {
    response.setStatus(status);
    response.setContentLength(0);
  }

  void send(int status, String contentType, String body) throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    response.setStatus(status);
    response.setContentType(contentType);
    response.setContentLength(bytes.length);
    response.doWrite(ByteBuffer.wrap(bytes));
    // Sent now: the connector next drains the request, and drops the answer if that is malformed.
    response.action(ActionCode.CLOSE, null);
  }

  /** Tomcat would read Latin-1, and so make two users of one who also comes with a token. */
  private static String text(MessageBytes value) {
    if (value.getType() != MessageBytes.T_BYTES) {
      return value.toString();
    }
    ByteChunk bytes = value.getByteChunk();
    return new String(bytes.getBuffer(), bytes.getStart(), bytes.getLength(), UTF_8);
  }

  /** Where the connector puts each piece of a body. */
  private static final class Chunk implements ApplicationBufferHandler {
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
      // The buffer is the connector's own, which has already grown.
    }
  }
}
