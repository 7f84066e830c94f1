package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonField;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Cloudflare Logpush's HTTP requests, with any of its timestamp formats. */
final class CloudflareFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();
  private final JsonField address;
  private final List<JsonField> time;
  private final JsonField host;
  private final JsonField method;
  private final List<JsonField> target;
  private final JsonHeaders headers;

  CloudflareFormat(JsonField root, Set<String> headerNames) {
    address = root.child("ClientIP");
    time = root.children("EdgeStartTimestamp", "EdgeEndTimestamp");
    host = root.child("ClientRequestHost");
    method = root.child("ClientRequestMethod");
    target = root.children("ClientRequestURI", "ClientRequestPath");
    headers =
        new JsonHeaders(
            headerNames,
            name ->
                switch (name) {
                  case "user-agent" -> root.child("ClientRequestUserAgent");
                  case "referer" -> root.child("ClientRequestReferer");
                  default -> root.child("RequestHeaders").child(name);
                });
  }

  @Override
  public @Nullable LineFields read(String line) {
    if (!address.isPresent() && !method.isPresent()) {
      return null;
    }
    return headers
        .newLine("Cloudflare Logpush")
        .address(LogText.address(address.text()))
        .time(times.parse(JsonField.firstText(time)))
        .host(host.text())
        .request(method.text(), JsonField.firstText(target));
  }
}
