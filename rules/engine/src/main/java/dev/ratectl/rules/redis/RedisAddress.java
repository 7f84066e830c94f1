package dev.ratectl.rules.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.RulesException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SslOptions;
import io.lettuce.core.StaticCredentialsProvider;
import io.lettuce.core.cluster.RedisClusterURIUtil;
import java.io.File;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;

/** A parsed and validated Redis URI. It prints without its credentials. */
final class RedisAddress {
  private final List<RedisURI> seeds;
  private final SslOptions tls;
  private final String redacted;

  RedisAddress(String uri, Duration timeout) {
    Matcher parts = RedisUriSyntax.parts(uri);
    redacted = RedisUriSyntax.redact(uri);
    Map<String, String> parameters = RedisUriSyntax.parameters(parts);
    String forLettuce = forLettuce(uri);
    try {
      boolean severalNodes = parts.group("sentinel") == null && parts.group("place").contains(",");
      seeds =
          severalNodes
              ? RedisClusterURIUtil.toRedisURIs(new URI(forLettuce))
              : List.of(RedisURI.create(forLettuce));
    } catch (URISyntaxException | IllegalArgumentException | IllegalStateException e) {
      // Do not pass on the exception: its message contains the URI, including the password.
      throw RedisUriSyntax.malformed();
    }
    for (RedisURI seed : seeds) {
      seed.setTimeout(timeout);
      if (!parameters.containsKey("libraryName")) {
        // Otherwise Lettuce sends CLIENT SETINFO, which the documented ACL forbids. Redis 7.2 and
        // newer would record every connection in the ACL LOG.
        seed.setLibraryName("");
        seed.setLibraryVersion("");
      }
      for (RedisURI sentinel : seed.getSentinels()) {
        sentinel.setTimeout(timeout);
        addLogin(sentinel, parameters);
      }
    }
    tls = tls(parameters);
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

  /**
   * Lettuce knows only the redis schemes. It also decodes the query before it splits it, so a part
   * of Sentinel's password could be read as another parameter.
   */
  private static String forLettuce(String uri) {
    return uri.replaceFirst("^valkey", "redis")
        .replaceAll("(?<=[?&])(sentinel(?:Username|Password)=)[^&#]*", "$1");
  }

  private static void addLogin(RedisURI sentinel, Map<String, String> parameters) {
    String user = parameters.get(RedisUriSyntax.SENTINEL_USERNAME);
    String password = parameters.get(RedisUriSyntax.SENTINEL_PASSWORD);
    if (password != null) {
      // Spring Boot 3.5 brings Lettuce 6.6, which has no setAuthentication.
      sentinel.setCredentialsProvider(
          new StaticCredentialsProvider(
              user == null ? null : decode(user), decode(password).toCharArray()));
    }
  }

  private static String decode(String value) {
    return URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
  }

  private static SslOptions tls(Map<String, String> parameters) {
    Map<String, File> files = new HashMap<>();
    for (String name : List.of("cacert", "cert", "key")) {
      String path = parameters.get(name);
      if (path != null) {
        File file = new File(decode(path));
        if (!file.isFile() || !file.canRead()) {
          throw RulesException.badInput(
              "The Redis URI's "
                  + name
                  + ", "
                  + file
                  + ", cannot be read. Give the path of a PEM file.");
        }
        files.put(name, file);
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
