package dev.ratectl.gateway.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.http.JsonBodyParser;
import dev.ratectl.rules.model.ClientAddress;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One well-formed request to the check port, with as much of its body as has arrived. */
final class CheckRequest {
  private static final byte[] NO_BODY = {};

  private final ClientAddress peer;
  private final String method;
  private final String path;
  private final HttpHeaders headers;
  private byte[] body = NO_BODY;
  private long bodyLength;
  private @Nullable ClientErrorException bodyFailure;

  CheckRequest(ClientAddress peer, HttpRequest head, String path) {
    this.peer = peer;
    this.method = head.method().name();
    this.path = path;
    this.headers = head.headers();
  }

  ClientAddress peer() {
    return peer;
  }

  String method() {
    return method;
  }

  /** Returns the path as it was sent: not decoded, not normalised, and without the query. */
  String path() {
    return path;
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
    List<String> lines = new ArrayList<>(1);
    for (String line : headers.getAll(name)) {
      lines.add(decodeUtf8(line));
    }
    return lines;
  }

  /** Only a route that needs the body fails because it was too large, late or malformed. */
  byte[] body() {
    if (bodyFailure != null) {
      throw bodyFailure;
    }
    if (bodyLength > JsonBodyParser.MAX_BYTES) {
      throw ClientErrorException.tooLarge(JsonBodyParser.MAX_BYTES);
    }
    return body.length == bodyLength ? body : Arrays.copyOf(body, (int) bodyLength);
  }

  /** Returns the body's size so far. A body that is too large is counted, but not kept. */
  long appendToBody(ByteBuf piece) {
    long start = bodyLength;
    bodyLength += piece.readableBytes();
    if (bodyLength <= JsonBodyParser.MAX_BYTES) {
      if (bodyLength > body.length) {
        long capacity = Math.min(Math.max(bodyLength, 2L * body.length), JsonBodyParser.MAX_BYTES);
        body = Arrays.copyOf(body, (int) capacity);
      }
      piece.readBytes(body, (int) start, piece.readableBytes());
    }
    return bodyLength;
  }

  void failBody(ClientErrorException failure) {
    bodyFailure = failure;
  }

  /**
   * Netty decodes a header as Latin-1, so a non-ASCII user id in a header would differ from the
   * same id in a JWT.
   */
  private static String decodeUtf8(String latin1) {
    return new String(latin1.getBytes(ISO_8859_1), UTF_8);
  }
}
