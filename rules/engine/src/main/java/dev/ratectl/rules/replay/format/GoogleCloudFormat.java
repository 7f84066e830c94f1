package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.replay.json.JsonField;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A Cloud Logging entry of a Google Cloud load balancer. The request has an absolute URL. */
final class GoogleCloudFormat implements LogFormat {
  private final LogTimeParser times = new LogTimeParser();
  private final JsonField time;
  private final JsonField address;
  private final JsonField method;
  private final JsonField url;
  private final JsonHeaders headers;

  GoogleCloudFormat(JsonField root, Set<String> headerNames) {
    JsonField request = root.child("httpRequest");
    time = root.child("timestamp");
    address = request.child("remoteIp");
    method = request.child("requestMethod");
    url = request.child("requestUrl");
    headers =
        new JsonHeaders(
            headerNames,
            name ->
                switch (name) {
                  case "user-agent" -> request.child("userAgent");
                  case "referer" -> request.child("referer");
                  default -> null;
                });
  }

  @Override
  public @Nullable LineFields read(String line) {
    if (!url.isPresent() && !address.isPresent()) {
      return null;
    }
    return headers
        .newLine("Google Cloud load balancer")
        .address(LogText.address(address.text()))
        .time(times.parse(time.text()))
        .request(method.text(), url.text());
  }
}
