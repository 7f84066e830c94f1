package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.replay.json.JsonField;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Envoy's JSON, which has no default names, with those that Istio and Envoy Gateway use. */
final class EnvoyJsonFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();
  private final List<JsonField> time;
  private final List<JsonField> forwarded;
  private final JsonField downstream;
  private final List<JsonField> host;
  private final List<JsonField> method;
  private final List<JsonField> path;
  private final JsonHeaders headers;
  private final JsonHeaders dashedHeaders;

  EnvoyJsonFormat(JsonField root, Set<String> headerNames) {
    time = root.children("start_time", "@timestamp", "timestamp");
    forwarded = root.children("x_forwarded_for", "x-forwarded-for");
    downstream = root.child("downstream_remote_address");
    host = root.children("authority", ":authority");
    method = root.children("method", ":method");
    path = root.children("path", "x-envoy-origin-path", ":path");
    headers = new JsonHeaders(headerNames, name -> root.child(name.replace('-', '_')));
    dashedHeaders = new JsonHeaders(headerNames, root::child);
  }

  @Override
  public @Nullable LineFields read(String line) {
    String list = JsonField.firstText(forwarded);
    // In another program's log, a client may have written the whole list.
    boolean envoy = time.get(0).isPresent() || !JsonField.firstText(host).isEmpty();
    if (!downstream.isPresent() && (list.isEmpty() || !envoy)) {
      return null;
    }
    boolean envoyGateway = host.get(1).isPresent();
    LineFields fields = (envoyGateway ? dashedHeaders : headers).newLine("Envoy JSON");
    ClientAddress resolved = LogText.address(downstream.text());
    return fields
        .lastOfForwarded(upTo(resolved, list))
        .peer(resolved)
        .time(times.parse(JsonField.firstText(time)))
        .host(JsonField.firstText(host))
        .request(JsonField.firstText(method), JsonField.firstText(path));
  }

  /** With {@code xff_num_trusted_hops}, Envoy's downstream address is an earlier entry. */
  private static String upTo(@Nullable ClientAddress client, String list) {
    for (int end = list.length(); client != null && end > 0; ) {
      int comma = list.lastIndexOf(',', end - 1);
      if (client.equals(LogText.address(list.substring(comma + 1, end)))) {
        return list.substring(0, end);
      }
      end = comma;
    }
    return list;
  }
}
