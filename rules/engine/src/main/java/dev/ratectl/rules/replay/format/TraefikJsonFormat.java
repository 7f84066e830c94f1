package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonField;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Traefik's JSON access log. Behind a trusted proxy, ClientHost is all of X-Forwarded-For. */
final class TraefikJsonFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();
  private final JsonField client;
  private final JsonField peer;
  private final List<JsonField> time;
  private final JsonField user;
  private final List<JsonField> host;
  private final JsonField method;
  private final JsonField path;
  private final JsonHeaders headers;

  TraefikJsonFormat(JsonField root, Set<String> headerNames) {
    client = root.child("ClientHost");
    peer = root.child("ClientAddr");
    time = root.children("StartUTC", "StartLocal", "time");
    user = root.child("ClientUsername");
    host = root.children("RequestHost", "RequestAddr");
    method = root.child("RequestMethod");
    path = root.child("RequestPath");
    headers = new JsonHeaders(headerNames, name -> root.child("request_" + name));
  }

  @Override
  public @Nullable LineFields read(String line) {
    if (!path.isPresent()) {
      return null;
    }
    return headers
        .newLine("Traefik JSON")
        .lastOfForwarded(client.text())
        .peer(LogText.address(peer.text()))
        .time(times.parse(JsonField.firstText(time)))
        .user(user.text())
        .host(JsonField.firstText(host))
        .request(method.text(), path.text());
  }
}
