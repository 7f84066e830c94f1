package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonField;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Flat JSON whose fields are named after nginx's variables, or have the usual short names. */
final class NginxJsonFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();
  private final List<JsonField> address;
  private final List<JsonField> time;
  private final JsonField request;
  private final List<JsonField> method;
  private final List<JsonField> target;
  private final List<JsonField> user;
  private final List<JsonField> host;
  private final List<JsonField> forwarded;
  private final JsonHeaders headers;

  NginxJsonFormat(JsonField root, Set<String> headerNames) {
    address = root.children("remote_addr", "remote_ip", "client_ip", "ip");
    time = root.children("msec", "time_iso8601", "time_local", "time", "timestamp", "@timestamp");
    request = root.child("request");
    method = root.children("request_method", "method");
    target = root.children("request_uri", "uri", "path", "request");
    user = root.children("remote_user", "user");
    host = root.children("http_host", "host", "vhost", "authority", "server_name");
    forwarded = root.children("http_x_forwarded_for", "x_forwarded_for", "x-forwarded-for");
    headers = new JsonHeaders(headerNames, name -> root.child("http_" + name.replace('-', '_')));
  }

  @Override
  public @Nullable LineFields read(String line) {
    String client = JsonField.firstText(address);
    String verb = JsonField.firstText(method);
    if (client.isEmpty() && verb.isEmpty() && !request.isPresent()) {
      return null;
    }
    String requestLine =
        request.text().indexOf(' ') < 0 ? verb + " " + JsonField.firstText(target) : request.text();
    return headers
        .newLine("nginx JSON")
        .address(LogText.address(client))
        .time(times.parse(JsonField.firstText(time)))
        .user(JsonField.firstText(user))
        .host(JsonField.firstText(host))
        .forwardedFor(JsonField.firstText(forwarded))
        .request(LogText.percentEscapes(requestLine, "\\x"));
  }
}
