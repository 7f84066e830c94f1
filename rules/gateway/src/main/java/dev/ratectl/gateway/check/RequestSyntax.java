package dev.ratectl.gateway.check;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.NetUtil;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The rules of HTTP/1.1 (RFC 9112) that Netty's decoder leaves to the server, for one connection.
 */
final class RequestSyntax {
  private static final int MAX_REMEMBERED_HOST = 255;
  private static final Pattern ABSOLUTE_FORM =
      Pattern.compile("(?i)https?://(?:[^/@]*+@)?([^/]*+)(.*)");
  private static final Pattern HOST =
      Pattern.compile(
          "(?:(?:(?!-)[a-zA-Z0-9-]++(?<!-)\\.?+)++|\\[([\\p{XDigit}:.]++)])(?::\\d{0,9})?");

  /** Most connections send the same host each time, so it is matched only once. */
  private String lastValidHost = "";

  /**
   * Returns the request's path as it was sent, or null if the request is malformed. Envoy puts the
   * client's path into the request line, so a {@code ..} or a {@code %2F} in it must not be
   * resolved or refused.
   */
  @Nullable String pathIfWellFormed(HttpRequest head) {
    String target = head.uri();
    if (head.decoderResult().isFailure() || !isTarget(target) || !hasSupportedFraming(head)) {
      return null;
    }
    List<String> hosts = head.headers().getAll(HttpHeaderNames.HOST);
    String host = hosts.isEmpty() ? null : hosts.get(0);
    if (hosts.size() > 1 || (host == null ? isHttp11(head) : !isHost(host))) {
      return null;
    }
    int query = target.indexOf('?');
    String path = query < 0 ? target : target.substring(0, query);
    return path.startsWith("/") ? path : pathOfAbsoluteForm(path, host);
  }

  /** Any other target, such as {@code *}, is returned as it is, and matches no route. */
  private static @Nullable String pathOfAbsoluteForm(String url, @Nullable String host) {
    Matcher parts = ABSOLUTE_FORM.matcher(url);
    if (!parts.matches()) {
      return url;
    }
    if (host != null && !host.equalsIgnoreCase(parts.group(1))) {
      return null;
    }
    return parts.group(2).isEmpty() ? "/" : parts.group(2);
  }

  /** Browsers send characters such as {@code |} and {@code [} unescaped, so those are allowed. */
  private static boolean isTarget(String target) {
    for (int i = 0; i < target.length(); i++) {
      char c = target.charAt(i);
      if (c <= ' ' || c > '~' || c == '#') {
        return false;
      }
    }
    return true;
  }

  /** A proxy and the gateway must never disagree on where a request ends. */
  private static boolean hasSupportedFraming(HttpRequest head) {
    HttpHeaders headers = head.headers();
    return (isHttp11(head) || head.protocolVersion().equals(HttpVersion.HTTP_1_0))
        && isAbsentOr("chunked", headers.getAll(HttpHeaderNames.TRANSFER_ENCODING))
        && (!isHttp11(head) || isAbsentOr("100-continue", headers.getAll(HttpHeaderNames.EXPECT)));
  }

  private static boolean isAbsentOr(String value, List<String> lines) {
    return lines.isEmpty() || (lines.size() == 1 && lines.get(0).equalsIgnoreCase(value));
  }

  private boolean isHost(String host) {
    if (host.isEmpty() || host.equals(lastValidHost)) {
      return true;
    }
    Matcher parts = HOST.matcher(host);
    boolean valid =
        parts.matches() && (parts.group(1) == null || NetUtil.isValidIpV6Address(parts.group(1)));
    if (valid && host.length() <= MAX_REMEMBERED_HOST) {
      lastValidHost = host;
    }
    return valid;
  }

  private static boolean isHttp11(HttpRequest head) {
    return head.protocolVersion().equals(HttpVersion.HTTP_1_1);
  }
}
