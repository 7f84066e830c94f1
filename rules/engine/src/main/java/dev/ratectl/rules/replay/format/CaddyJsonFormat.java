package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonField;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Caddy's JSON access log. Its time is that of the response, so the duration is taken off. */
final class CaddyJsonFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();
  private final JsonField logger;
  private final JsonField time;
  private final JsonField duration;
  private final JsonField user;
  private final JsonField client;
  private final List<JsonField> peer;
  private final JsonField method;
  private final JsonField uri;
  private final JsonField host;
  private final JsonField forwarded;
  private final JsonHeaders headers;

  CaddyJsonFormat(JsonField root, Set<String> headerNames) {
    JsonField request = root.child("request");
    logger = root.child("logger");
    time = root.child("ts");
    duration = root.child("duration");
    user = root.child("user_id");
    client = request.child("client_ip");
    peer = request.children("remote_ip", "remote_addr");
    method = request.child("method");
    uri = request.child("uri");
    host = request.child("host");
    forwarded = request.child("headers").child("x-forwarded-for");
    headers = new JsonHeaders(headerNames, request.child("headers")::child);
  }

  /** With these, a line is known to be Caddy's, and only its response is left. */
  List<JsonField> sufficientFields() {
    return List.of(duration, user, uri, time, logger);
  }

  @Override
  public @Nullable LineFields read(String line) {
    // The error log and the proxy's debug log repeat a request that the access log has too.
    if (!uri.isPresent() || (logger.isPresent() && !logger.raw().startsWith("http.log.access"))) {
      return null;
    }
    String peerText = JsonField.firstText(peer);
    return headers
        .newLine("Caddy JSON")
        .address(client.text().equals(peerText) ? null : LogText.address(client.text()))
        .peer(LogText.address(peerText))
        .time(times.parse(time.text()) - durationMillis())
        .user(user.text())
        .host(host.text())
        .forwardedFor(forwarded.list())
        .request(method.text(), uri.text());
  }

  /** The default is seconds with a fraction. A whole number could be in any of three units. */
  private long durationMillis() {
    String seconds = duration.raw();
    int point = LogText.digitsEnd(seconds, 0);
    boolean decimal =
        point < 9
            && seconds.startsWith(".", point)
            && LogText.digitsEnd(seconds, point + 1) == seconds.length();
    return decimal ? LogTimeParser.scaled(seconds, 0, point + 3) : 0;
  }
}
