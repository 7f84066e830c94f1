package dev.ratectl.rules.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.RulesException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SslOptions;
import io.lettuce.core.cluster.RedisClusterURIUtil;
import java.io.File;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;

/** A parsed and validated Redis URI. It prints without its credentials. */
final class RedisAddress {
  private final List<RedisURI> seeds;
  private final SslOptions tls;
  private final String redacted;

  RedisAddress(String uri, Duration timeout) {
    Matcher parts = RedisUriSyntax.parts(uri);
    redacted = RedisUriSyntax.redact(uri);
    try {
      boolean severalNodes = parts.group("sentinel") == null && parts.group("place").contains(",");
      seeds =
          severalNodes
              ? RedisClusterURIUtil.toRedisURIs(new URI(uri))
              : List.of(RedisURI.create(uri));
    } catch (URISyntaxException | IllegalArgumentException | IllegalStateException e) {
      // Do not pass on the exception: its message contains the URI, including the password.
      throw RedisUriSyntax.malformed();
    }
    for (RedisURI seed : seeds) {
      seed.setTimeout(timeout);
      seed.getSentinels().forEach(sentinel -> sentinel.setTimeout(timeout));
    }
    tls = tls(requireNonNullElse(parts.group("query"), ""));
  }

  /** The servers to try in turn: one, or several nodes of a cluster. */
  List<RedisURI> seeds() {
    return seeds;
  }

  SslOptions tls() {
    return tls;
  }

  @Override
  public String toString() {
    return redacted;
  }

  private static SslOptions tls(String query) {
    Map<String, File> files = new HashMap<>();
    for (String parameter : query.split("&")) {
      String[] pair = parameter.split("=", 2);
      if (pair.length == 2 && Set.of("cacert", "cert", "key").contains(pair[0])) {
        File file = new File(URLDecoder.decode(pair[1].replace("+", "%2B"), UTF_8));
        if (!file.isFile() || !file.canRead()) {
          throw RulesException.badInput(
              "The Redis URI's "
                  + pair[0]
                  + ", "
                  + file
                  + ", cannot be read. Give the path of a PEM file.");
        }
        files.put(pair[0], file);
      }
    }
    if (files.containsKey("cert") != files.containsKey("key")) {
      throw RulesException.badInput("The Redis URI has only one of cert and key. Give both.");
    }
    SslOptions.Builder options = SslOptions.builder();
    if (files.containsKey("cacert")) {
      options.trustManager(files.get("cacert"));
    }
    if (files.containsKey("cert")) {
      options.keyManager(files.get("cert"), files.get("key"), null);
    }
    return options.build();
  }
}
