package dev.ratectl.starter;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/**
 * Reads {@code spring.data.redis.*} with Boot's precedence. It uses none of Boot's Redis classes,
 * which differ between Boot 3 and 4, and which an application may not have.
 */
final class SpringRedisProperties {
  private static final String PREFIX = "spring.data.redis.";
  private static final String ORIGIN = PREFIX + "*";
  private static final int DEFAULT_PORT = 6379;

  private final Binder binder;
  private final RedisUriBuilder uri = new RedisUriBuilder();

  private SpringRedisProperties(Environment environment) {
    binder = Binder.get(environment);
  }

  /** Returns nothing unless a property gives an address, so Boot's default is never used. */
  static Optional<RedisSource> find(Environment environment) {
    return new SpringRedisProperties(environment).read();
  }

  private Optional<RedisSource> read() {
    String urlText = text(PREFIX + "url");
    URI url = urlText == null ? null : parse(urlText);
    List<String> sentinels = nodes("sentinel");
    List<String> cluster = nodes("cluster");
    String host = text(PREFIX + "host");
    Integer port = binder.bind(PREFIX + "port", Integer.class).orElse(null);

    if (url == null) {
      uri.credentials(text(PREFIX + "username"), text(PREFIX + "password"));
      uri.database(binder.bind(PREFIX + "database", Integer.class).orElseGet(() -> 0));
    } else {
      readUrl(url);
    }
    if (!sentinels.isEmpty()) {
      readSentinel(sentinels);
    } else if (!cluster.isEmpty()) {
      cluster.forEach(this::addNode);
      uri.database(0);
    } else if (!nodes("masterreplica").isEmpty()) {
      throw RedisSource.unusable(ORIGIN, "masterreplica.nodes does not say which is the primary");
    } else if (url != null) {
      uri.addNode(url.getHost(), url.getPort() < 0 ? DEFAULT_PORT : url.getPort());
    } else if (host != null || port != null) {
      uri.addNode(requireNonNullElse(host, "localhost"), requireNonNullElse(port, DEFAULT_PORT));
    } else {
      return Optional.empty();
    }
    readTls();
    return Optional.of(new RedisSource(uri.build(), ORIGIN));
  }

  private static URI parse(String text) {
    try {
      URI url = new URI(text);
      if (text.matches("rediss?://.*")
          && url.getHost() != null
          && url.getPath().matches("(/[0-9]{0,9})?")) {
        return url;
      }
    } catch (URISyntaxException malformed) {
      // Do not pass on the exception: its message contains the URL, including the password.
    }
    throw RedisSource.unusable(
        ORIGIN, "its url is not of the form redis://USER:PASSWORD@HOST:PORT/DATABASE");
  }

  private void readUrl(URI url) {
    String userInfo = requireNonNullElse(url.getUserInfo(), "");
    int colon = userInfo.indexOf(':');
    uri.credentials(colon < 0 ? null : userInfo.substring(0, colon), userInfo.substring(colon + 1));
    uri.database(url.getPath().length() > 1 ? Integer.parseInt(url.getPath().substring(1)) : 0);
    if (url.getScheme().equals("rediss")) {
      uri.useTls();
    }
  }

  private void readSentinel(List<String> sentinels) {
    String master = text(PREFIX + "sentinel.master");
    if (master == null) {
      throw RedisSource.unusable(ORIGIN, "sentinel.master is not set");
    }
    sentinels.forEach(this::addNode);
    uri.sentinel(master, text(PREFIX + "sentinel.username"), text(PREFIX + "sentinel.password"));
  }

  private void addNode(String node) {
    if (!node.matches(".+:[0-9]{1,5}")) {
      throw RedisSource.unusable(ORIGIN, "one of its nodes is not of the form HOST:PORT");
    }
    int colon = node.lastIndexOf(':');
    uri.addNode(node.substring(0, colon), Integer.parseInt(node.substring(colon + 1)));
  }

  private void readTls() {
    String bundle = text(PREFIX + "ssl.bundle");
    if (!binder.bind(PREFIX + "ssl.enabled", Boolean.class).orElseGet(() -> bundle != null)) {
      return;
    }
    uri.useTls();
    if (bundle != null) {
      PemBundleFiles.addTo(uri, binder, bundle, ORIGIN);
    }
  }

  private List<String> nodes(String topology) {
    return binder
        .bind(PREFIX + topology + ".nodes", Bindable.listOf(String.class))
        .orElseGet(List::of);
  }

  private @Nullable String text(String name) {
    String value = binder.bind(name, String.class).orElse(null);
    return value == null || value.isEmpty() ? null : value;
  }
}
