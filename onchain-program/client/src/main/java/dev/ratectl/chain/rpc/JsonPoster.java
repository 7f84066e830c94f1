package dev.ratectl.chain.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.ChainException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.jetbrains.annotations.ApiStatus;

/**
 * Posts JSON to a server that is not a node, through the same proxy as a node's requests would
 * take. It follows no redirects, and no message of its own holds any part of the URL.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class JsonPoster {
  /**
   * A server's answer.
   *
   * @param retryAfter zero unless the server asked for a wait in seconds
   * @hidden
   */
  @ApiStatus.Internal
  public record Answer(int status, Duration retryAfter) {}

  private final Endpoint endpoint;

  /**
   * Does no I/O.
   *
   * @throws IllegalArgumentException if the text is not an HTTP or HTTPS URL
   */
  public JsonPoster(String url, Map<String, String> proxyVariables) {
    String invalid = "That is not a URL. Give a whole one, which begins with https:// or http://.";
    if (!url.strip().toLowerCase(Locale.ROOT).startsWith("http")) {
      throw new IllegalArgumentException(invalid);
    }
    try {
      endpoint = Endpoint.parseList(url.replace(",", "%2C")).get(0).withProxyFrom(proxyVariables);
    } catch (ChainException e) {
      throw new IllegalArgumentException(invalid, e);
    }
  }

  /**
   * Posts once.
   *
   * @throws IOException with a short reason, such as "its host is unknown"
   */
  public Answer post(String json, Duration timeout) throws IOException {
    ProxyRoute proxy = endpoint.proxy();
    HttpURLConnection http = null;
    try {
      http =
          proxy == null
              ? (HttpURLConnection) endpoint.uri().toURL().openConnection()
              : proxy.open(endpoint.uri());
      return exchange(http, json.getBytes(UTF_8), (int) timeout.toMillis());
    } catch (RpcNodeException e) {
      throw new IOException(proxy + " is malformed, or of a kind that is not supported", e);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(describe(e) + (proxy == null ? "" : ", through " + proxy));
    } finally {
      if (http != null) {
        http.disconnect();
      }
    }
  }

  private Answer exchange(HttpURLConnection http, byte[] body, int millis) throws IOException {
    http.setConnectTimeout(millis);
    http.setReadTimeout(millis);
    http.setInstanceFollowRedirects(false);
    http.setDoOutput(true);
    http.setRequestProperty("Content-Type", "application/json");
    http.setRequestProperty("User-Agent", "ratectl");
    endpoint.headers().forEach(http::setRequestProperty);
    try (OutputStream out = http.getOutputStream()) {
      out.write(body);
    }
    int status = http.getResponseCode();
    return new Answer(
        status, Duration.ofSeconds(Math.max(0, http.getHeaderFieldInt("Retry-After", 0))));
  }

  /** Java's own messages may quote the host or the whole URL. */
  private static String describe(Exception e) {
    if (e instanceof UnknownHostException) {
      return "the host is unknown";
    }
    if (e instanceof SocketTimeoutException) {
      return "there was no answer in time";
    }
    if (e instanceof SSLException) {
      return "the TLS connection failed, or the certificate is not trusted";
    }
    return e instanceof ConnectException ? "no connection could be made" : "the connection failed";
  }
}
