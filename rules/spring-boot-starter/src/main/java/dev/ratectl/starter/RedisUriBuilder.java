package dev.ratectl.starter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes connection details as the Redis URI that the engine reads. */
final class RedisUriBuilder {
  private final List<String> nodes = new ArrayList<>();
  private final List<String> parameters = new ArrayList<>();
  private String credentials = "";
  private int database;
  private boolean tls;
  private @Nullable String sentinelMaster;

  void addNode(String host, int port) {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    nodes.add((bareIpv6 ? "[" + host + "]" : host) + ":" + port);
  }

  void credentials(@Nullable String user, @Nullable String password) {
    if (password != null && !password.isEmpty()) {
      credentials = encode(requireNonNullElse(user, "")) + ":" + encode(password) + "@";
    }
  }

  void database(int number) {
    database = number;
  }

  void useTls() {
    tls = true;
  }

  /** Makes the nodes sentinels. The credentials here are their own, not those of the primary. */
  void sentinel(String master, @Nullable String user, @Nullable String password) {
    sentinelMaster = master;
    if (password != null && !password.isEmpty()) {
      parameter("sentinelUsername", user);
      parameter("sentinelPassword", password);
    }
  }

  void parameter(String name, @Nullable String value) {
    if (value != null && !value.isEmpty()) {
      parameters.add(name + "=" + encode(value));
    }
  }

  String build() {
    return (tls ? "rediss" : "redis")
        + (sentinelMaster == null ? "://" : "-sentinel://")
        + credentials
        + String.join(",", nodes)
        + (database == 0 ? "" : "/" + database)
        + (parameters.isEmpty() ? "" : "?" + String.join("&", parameters))
        + (sentinelMaster == null ? "" : "#" + encode(sentinelMaster));
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
