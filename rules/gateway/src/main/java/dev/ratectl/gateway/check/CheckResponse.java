package dev.ratectl.gateway.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.http.RateLimitResponse;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpHeadersFactory;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpHeadersFactory;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.AsciiString;
import java.time.Instant;
import java.util.Date;
import java.util.Map;

/** The check port's answer to one request. */
final class CheckResponse {
  // Netty's own constants are in lower case, and a proxy may pass these on to the client.
  private static final AsciiString CONTENT_TYPE = AsciiString.cached("Content-Type");
  private static final AsciiString CONTENT_LENGTH = AsciiString.cached("Content-Length");
  private static final AsciiString DATE = AsciiString.cached("Date");

  /** The names are constants, so only the values need checking. */
  private static final HttpHeadersFactory HEADERS =
      DefaultHttpHeadersFactory.headersFactory().withNameValidation(false);

  private record FormattedDate(long second, AsciiString text) {}

  private static volatile FormattedDate lastDate = new FormattedDate(0, AsciiString.EMPTY_STRING);

  private final int status;
  private final HttpHeaders headers = HEADERS.newHeaders();
  private byte[] body = {};

  CheckResponse(int status) {
    this.status = status;
  }

  static CheckResponse problem(int status, String detail) {
    return new CheckResponse(status)
        .body(RateLimitResponse.PROBLEM_JSON, RateLimitResponse.problem(status, detail));
  }

  /** Returns the interim response that tells a client to send its body. */
  static FullHttpResponse proceed() {
    return new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, new HttpResponseStatus(100, ""));
  }

  CheckResponse header(String name, String value) {
    headers.add(name, value);
    return this;
  }

  CheckResponse headers(Map<String, String> more) {
    more.forEach(headers::add);
    return this;
  }

  CheckResponse body(String contentType, String text) {
    headers.add(CONTENT_TYPE, contentType);
    body = text.getBytes(UTF_8);
    return this;
  }

  /** The answer to {@code HEAD} states the length of a body that it leaves out. */
  FullHttpResponse toHttp(boolean withBody) {
    headers.add(CONTENT_LENGTH, Integer.toString(body.length)).add(DATE, currentDate());
    return new DefaultFullHttpResponse(
        HttpVersion.HTTP_1_1,
        new HttpResponseStatus(status, ""),
        withBody ? Unpooled.wrappedBuffer(body) : Unpooled.EMPTY_BUFFER,
        headers,
        EmptyHttpHeaders.INSTANCE);
  }

  private static AsciiString currentDate() {
    long second = System.currentTimeMillis() / 1000;
    FormattedDate date = lastDate;
    if (date.second() != second) {
      String text = DateFormatter.format(Date.from(Instant.ofEpochSecond(second)));
      date = new FormattedDate(second, new AsciiString(text));
      lastDate = date;
    }
    return date.text();
  }
}
