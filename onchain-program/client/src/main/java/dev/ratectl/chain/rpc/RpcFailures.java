package dev.ratectl.chain.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.rpc.RpcNodeException.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Describes a node's error reply, and decides whether to ask again, and for less. */
final class RpcFailures {
  /**
   * Error codes that a retry cannot fix: invalid request, unknown method, bad parameters, key not
   * indexed, no history, beyond the provider's plan, and similar.
   */
  private static final Set<Long> PERMANENT_ERROR_CODES =
      Set.of(
          -32600L, -32601L, -32602L, -32003L, -32010L, -32011L, -32015L, -32020L, -32615L, 401L,
          403L, 410L, 413L);

  // Providers share no error codes for the following, so only their words tell them apart.
  private static final Pattern RATE_LIMIT =
      Pattern.compile(
          "(?i)\\brate|too many (requests|conn)|request limit|(per |/)(sec|min|day|month)"
              + "|daily|monthly|quota|credits|capacity|usage");
  private static final Pattern LIST_CAP =
      Pattern.compile("(?i)too (many|large|big)|limit|\\bmax|at most|more than|blocked parameter");
  private static final Pattern ACCESS_DENIED =
      Pattern.compile(
          "(?i)api.?key|token|authori[sz]|authenticat|forbidden|denied|disabled"
              + "|not (allowed|supported)");

  /** Agave's own codes lie in this range, and none of them is about the length of a list. */
  private static final long FIRST_AGAVE_CODE = -32030;

  private static final long LAST_AGAVE_CODE = -32001;
  private static final long MIN_CONTEXT_SLOT_NOT_REACHED = -32016;
  private static final int MAX_ERROR_BODY_BYTES = 4096;

  private final Endpoint endpoint;
  private final String method;

  RpcFailures(Endpoint endpoint, String method) {
    this.endpoint = endpoint;
    this.method = method;
  }

  /** The failure for the {@code error} of a reply with HTTP status 200. */
  RpcNodeException ofError(Json error) {
    String words = wordsOf(error);
    Json code = error.get("code");
    String detail = code.isNumber() ? words + " (error " + code.number() + ")" : words;
    if (code.isNumber() && code.number() == MIN_CONTEXT_SLOT_NOT_REACHED) {
      return new RpcNodeException(
          Kind.BEHIND, "is behind: it answered " + method + " with: " + detail);
    }
    Kind kind = Kind.TRANSIENT;
    if (code.isNumber() && PERMANENT_ERROR_CODES.contains(code.number())) {
      kind = Kind.REFUSED;
    } else if (!code.isNumber() && mentions(words, ACCESS_DENIED)) {
      // Words alone do not prove that the node did nothing.
      kind = Kind.UNUSABLE_REPLY;
    }
    String message =
        kind == Kind.TRANSIENT
            ? "answered " + method + " with: " + detail
            : "refused " + method + ": " + detail;
    var failure =
        new RpcNodeException(
            kind, message, Duration.ZERO, mentions(words, LIST_CAP) ? words : null);
    boolean fromAgave =
        code.isNumber() && code.number() >= FIRST_AGAVE_CODE && code.number() <= LAST_AGAVE_CODE;
    return fromAgave || RATE_LIMIT.matcher(words).find() ? failure : failure.unexplained();
  }

  /** The failure for any HTTP status but 200. */
  RpcNodeException ofStatus(int status, HttpURLConnection http) {
    if (status >= 300 && status < 400) {
      return redirect(status, http);
    }
    ProxyRoute proxy = endpoint.proxy();
    if (status == HttpURLConnection.HTTP_PROXY_AUTH && proxy != null) {
      return proxy.loginFailure();
    }
    boolean retryable = status < 300 || status == 408 || status == 429 || status >= 500;
    String words = errorBody(http);
    boolean listCap = status == 413 || (!retryable && mentions(words, LIST_CAP));
    return new RpcNodeException(
        retryable ? Kind.TRANSIENT : Kind.REFUSED,
        (retryable ? "answered " : "refused ")
            + (method + " with HTTP " + status)
            + (proxy == null ? "" : " through " + proxy)
            + (words.isEmpty() ? "" : ": " + words),
        retryAfter(http.getHeaderField("Retry-After")),
        listCap ? words : null);
  }

  /** A rate limit can be worded like any other refusal, but only needs patience. */
  private static boolean mentions(String words, Pattern cause) {
    return cause.matcher(words).find() && !RATE_LIMIT.matcher(words).find();
  }

  private RpcNodeException redirect(int status, HttpURLConnection http) {
    String where = destination(http.getHeaderField("Location"));
    http.disconnect();
    return new RpcNodeException(
            // A 303 says that the request was carried out, and that its result is elsewhere.
            status == HttpURLConnection.HTTP_SEE_OTHER ? Kind.UNUSABLE_REPLY : Kind.REFUSED,
            ("redirected " + method + " to " + where + " (HTTP " + status + ").")
                + " Redirects are not followed, so that credentials go only to the URL that you gave")
        .withAdvice("If you trust the new URL, put it in --url.");
  }

  /** Names only the origin, because the rest of the new URL may hold an API key too. */
  private String destination(@Nullable String location) {
    String unreadable = "an address that cannot be read";
    try {
      URI target = location == null ? null : endpoint.uri().resolve(new URI(location));
      if (target == null || target.getHost() == null) {
        return unreadable;
      }
      String origin = Endpoint.originOf(target);
      return origin.equalsIgnoreCase(Endpoint.originOf(endpoint.uri()))
          ? "another path on the same server"
          : endpoint.redact(origin);
    } catch (URISyntaxException e) {
      return unreadable;
    }
  }

  private String errorBody(HttpURLConnection http) {
    try (InputStream raw = http.getErrorStream();
        InputStream in =
            raw == null ? InputStream.nullInputStream() : ReplyBody.inflate(raw, http)) {
      Json body = Json.parse(new String(in.readNBytes(MAX_ERROR_BODY_BYTES), UTF_8));
      Json error = body.get("error").isNull() ? body.get("message") : body.get("error");
      return error.isNull() ? "" : wordsOf(error);
    } catch (IOException | IllegalArgumentException e) {
      return ""; // A proxy's error page adds nothing to the status code.
    }
  }

  private String wordsOf(Json error) {
    Json message = error.isText() ? error : error.get("message");
    return message.isText() ? endpoint.redact(message.text()) : "an error without a message";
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
}
