package dev.ratectl.chain.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.rpc.RpcNodeException.Kind;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** One JSON-RPC request over HTTP. Every failure is thrown as a {@link RpcNodeException}. */
final class RpcHttpRequest {
  private final Endpoint endpoint;
  private final String method;

  RpcHttpRequest(Endpoint endpoint, String method) {
    this.endpoint = endpoint;
    this.method = method;
  }

  /**
   * Sends the request, and calls {@code result} with the parser at the first token of the result.
   */
  <T> T perform(List<?> params, Duration timeout, Function<JsonParser, T> result) {
    String request =
        Json.write(Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", params));
    HttpURLConnection http = connect(timeout);
    try {
      try (OutputStream out = http.getOutputStream()) {
        out.write(request.getBytes(UTF_8));
      }
      int status = http.getResponseCode();
      if (status != HttpURLConnection.HTTP_OK) {
        throw new RpcFailures(endpoint, method).ofStatus(status, http);
      }
      try (JsonParser parser = Json.parser(body(http))) {
        return readResponse(parser, result);
      }
    } catch (IOException e) {
      throw RpcNodeException.retryable("did not answer " + method + " (" + describe(e) + ")");
    } catch (JacksonException e) {
      throw RpcNodeException.retryable("answered " + method + " with invalid or incomplete JSON");
    } catch (IllegalArgumentException e) {
      throw RpcNodeException.retryable(
          "answered " + method + " in an unexpected format (" + describe(e) + ")");
    }
  }

  /** Connecting is a separate step, because a failure here proves that nothing was sent. */
  private HttpURLConnection connect(Duration timeout) {
    ProxyRoute proxy = endpoint.proxy();
    try {
      URI uri = endpoint.uri();
      var http = proxy == null ? (HttpURLConnection) uri.toURL().openConnection() : proxy.open(uri);
      int millis = (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE));
      http.setConnectTimeout(millis);
      http.setReadTimeout(millis);
      http.setInstanceFollowRedirects(false);
      http.setDoOutput(true);
      http.setRequestProperty("Content-Type", "application/json");
      http.setRequestProperty("Accept", "application/json");
      http.setRequestProperty("User-Agent", "ratectl");
      if (method.equals("getProgramAccounts")) {
        // Other replies are too small to repay the cost of compression.
        http.setRequestProperty("Accept-Encoding", "gzip");
      }
      for (Map.Entry<String, String> header : endpoint.headers().entrySet()) {
        http.setRequestProperty(header.getKey(), header.getValue());
      }
      http.connect();
      return http;
    } catch (IOException e) {
      throw proxy == null
          ? new RpcNodeException(Kind.UNREACHABLE, "cannot be reached (" + describe(e) + ")")
          : proxy.connectionFailure(describe(e));
    }
  }

  /** A plain reply cannot exceed its declared length, so a small one needs no counting. */
  private InputStream body(HttpURLConnection http) throws IOException {
    long length = http.getContentLengthLong();
    boolean plain =
        http.getContentEncoding() == null && http.getHeaderField("Transfer-Encoding") == null;
    return plain && length > 0 && length <= ReplyBody.MAX_BYTES
        ? http.getInputStream()
        : ReplyBody.of(http, endpoint, method);
  }

  private <T> T readResponse(JsonParser parser, Function<JsonParser, T> result) {
    boolean resultIsNull = false;
    if (parser.nextToken() == JsonToken.START_OBJECT) {
      for (String field = parser.nextName(); field != null; field = parser.nextName()) {
        boolean isNull = parser.nextToken() == JsonToken.VALUE_NULL;
        if (field.equals("result") && !isNull) {
          return result.apply(parser);
        }
        if (field.equals("error") && !isNull) {
          throw new RpcFailures(endpoint, method).ofError(Json.read(parser));
        }
        // Some servers send a null result first, and the error after it.
        resultIsNull |= field.equals("result");
        parser.skipChildren();
      }
    }
    if (!resultIsNull) {
      throw new IllegalArgumentException("neither a result nor an error");
    }
    try (JsonParser nothing = Json.parser(new ByteArrayInputStream("null".getBytes(UTF_8)))) {
      nothing.nextToken();
      return result.apply(nothing);
    }
  }

  private String describe(Exception e) {
    return e instanceof UnknownHostException
        ? "unknown host"
        : endpoint.redact(String.valueOf(e.getMessage()));
  }
}
