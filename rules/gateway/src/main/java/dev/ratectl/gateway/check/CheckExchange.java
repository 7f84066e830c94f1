package dev.ratectl.gateway.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.http.BufferedBody;
import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.http.HttpListener;
import dev.ratectl.rules.model.ClientAddress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.coyote.ActionCode;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.apache.tomcat.util.buf.ByteChunk;
import org.apache.tomcat.util.buf.MessageBytes;
import org.apache.tomcat.util.http.MimeHeaders;
import org.jspecify.annotations.Nullable;

/** One request to the check port, and its response. */
record CheckExchange(Request request, Response response) {
  ClientAddress peer() {
    request.action(ActionCode.REQ_HOST_ADDR_ATTRIBUTE, request);
    return ClientAddress.parse(request.remoteAddr().toString());
  }

  String method() {
    return request.getMethod();
  }

  /** Returns the path as it was sent: not decoded, not normalised, and without the query. */
  String path() {
    return request.requestURI().toString();
  }

  /**
   * Returns the last header with that name, because a proxy that does not replace a client's header
   * adds its own after it.
   */
  @Nullable String header(String name) {
    List<String> lines = headerLines(name);
    return lines.isEmpty() ? null : lines.get(lines.size() - 1);
  }

  List<String> headerLines(String name) {
    MimeHeaders headers = request.getMimeHeaders();
    List<String> lines = new ArrayList<>(1);
    for (int i = headers.findHeader(name, 0); i >= 0; i = headers.findHeader(name, i + 1)) {
      lines.add(decodeUtf8(headers.getValue(i)));
    }
    return lines;
  }

  /** Never waits, because a request reaches the routes only when its body has arrived. */
  byte[] readBody() {
    if (request.getAttribute(HttpListener.BODY_FAILURE) instanceof ClientErrorException failure) {
      throw failure;
    }
    try {
      return BufferedBody.readAll(request);
    } catch (IOException e) {
      throw ClientErrorException.incompleteBody();
    }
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
    // Flush the response now. The connector next reads the rest of the request, and discards an
    // unsent response if that is malformed.
    response.action(ActionCode.CLOSE, null);
  }

  /**
   * Decodes a header as UTF-8. Tomcat would use Latin-1, so a non-ASCII user id in a header would
   * differ from the same id in a JWT.
   */
  private static String decodeUtf8(MessageBytes value) {
    if (value.getType() != MessageBytes.T_BYTES) {
      return value.toString();
    }
    ByteChunk bytes = value.getByteChunk();
    return new String(bytes.getBuffer(), bytes.getStart(), bytes.getLength(), UTF_8);
  }
}
