package dev.ratectl.chain.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.rpc.RpcNodeException.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** One JSON-RPC request over HTTP. Every failure is thrown as a {@link RpcNodeException}. */
final class RpcHttpRequest {
  /**
   * Error codes that a retry cannot fix: invalid request, unknown method, bad parameters, key not
   * indexed, no history, and similar.
   */
  private static final Set<Long> PERMANENT_ERROR_CODES =
      Set.of(
          -32600L, -32601L, -32602L, -32003L, -32010L, -32011L, -32015L, -32020L, 401L, 403L, 410L);

  private static final int MAX_ERROR_BODY_BYTES = 4096;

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
      if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw httpStatusFailure(http);
      }
      try (JsonParser parser = Json.parser(http.getInputStream())) {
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
    try {
      var http = (HttpURLConnection) endpoint.uri().toURL().openConnection();
      int millis = (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE));
      http.setConnectTimeout(millis);
      http.setReadTimeout(millis);
      http.setInstanceFollowRedirects(false);
      http.setDoOutput(true);
      http.setRequestProperty("Content-Type", "application/json");
      http.setRequestProperty("Accept", "application/json");
      http.setRequestProperty("User-Agent", "ratectl");
      String user = endpoint.uri().getUserInfo();
      if (user != null) {
        http.setRequestProperty(
            "Authorization", "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
      }
      http.connect();
      return http;
    } catch (IOException e) {
      throw new RpcNodeException(Kind.UNREACHABLE, "cannot be reached (" + describe(e) + ")");
    }
  }

  private <T> T readResponse(JsonParser parser, Function<JsonParser, T> result) {
    if (parser.nextToken() == JsonToken.START_OBJECT) {
      for (String field = parser.nextName(); field != null; field = parser.nextName()) {
        JsonToken value = parser.nextToken();
        if (field.equals("result")) {
          return result.apply(parser);
        }
        if (field.equals("error") && value != JsonToken.VALUE_NULL) {
          throw rpcErrorFailure(Json.read(parser));
        }
        parser.skipChildren();
      }
    }
    throw new IllegalArgumentException("neither a result nor an error");
  }

  private RpcNodeException rpcErrorFailure(Json error) {
    long code = error.get("code").number();
    String detail = endpoint.redact(error.get("message").text()) + " (error " + code + ")";
    return PERMANENT_ERROR_CODES.contains(code)
        ? new RpcNodeException(Kind.REFUSED, "refused " + method + ": " + detail)
        : RpcNodeException.retryable("answered " + method + " with: " + detail);
  }

  private RpcNodeException httpStatusFailure(HttpURLConnection http) throws IOException {
    int status = http.getResponseCode();
    boolean retryable = status < 300 || status == 408 || status == 429 || status >= 500;
    String message =
        (retryable ? "answered " : "refused ") + method + " with HTTP " + status + errorText(http);
    return new RpcNodeException(
        retryable ? Kind.TRANSIENT : Kind.REFUSED,
        message,
        retryAfter(http.getHeaderField("Retry-After")));
  }

  private String errorText(HttpURLConnection http) {
    try (InputStream in = http.getErrorStream()) {
      String body = in == null ? "" : new String(in.readNBytes(MAX_ERROR_BODY_BYTES), UTF_8);
      return ": " + endpoint.redact(Json.parse(body).get("error").get("message").text());
    } catch (IOException | IllegalArgumentException e) {
      return ""; // A proxy's error page adds nothing to the status code.
    }
  }

  private static Duration retryAfter(@Nullable String header) {
    if (header == null) {
      return Duration.ZERO;
    }
    try {
      return header.contains(":")
          ? Duration.between(
              Instant.now(), ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME))
          : Duration.ofSeconds(Integer.parseInt(header.strip()));
    } catch (NumberFormatException | DateTimeParseException e) {
      return Duration.ZERO;
    }
  }

  private String describe(Exception e) {
    return e instanceof UnknownHostException
        ? "unknown host"
        : endpoint.redact(String.valueOf(e.getMessage()));
  }
}
