package dev.ratectl.starter;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * Reads a connection-details bean, such as Testcontainers and Docker Compose define. Boot 3 and 4
 * have different interfaces with the same getters, so it reads them by name.
 */
final class RedisDetailsBean {
  private static final List<String> INTERFACES =
      List.of(
          "org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails",
          "org.springframework.boot.autoconfigure.data.redis.RedisConnectionDetails");

  private RedisDetailsBean() {}

  static Optional<RedisSource> find(ApplicationContext context) {
    ClassLoader loader = context.getClassLoader();
    return INTERFACES.stream()
        .filter(name -> ClassUtils.isPresent(name, loader))
        .map(name -> ClassUtils.resolveClassName(name, loader))
        .flatMap(type -> read(type, context).stream())
        .findFirst();
  }

  private static Optional<RedisSource> read(Class<?> type, ApplicationContext context) {
    Object details = context.getBeanProvider(type).getIfAvailable();
    // Boot's own bean only repeats the properties, and fills in localhost where there are none.
    if (details == null || details.getClass().getPackageName().equals(type.getPackageName())) {
      return Optional.empty();
    }
    String origin = "the application's " + type.getSimpleName() + " bean";
    RedisUriBuilder uri = new RedisUriBuilder();
    uri.credentials(text(details, "username"), text(details, "password"));
    Object topology = readTopology(details, uri, origin);
    // Boot 4 has the bundle in the details, and Boot 3 in the topology.
    for (Object holder : List.of(details, topology)) {
      if (get(holder, "sslBundle") instanceof SslBundle bundle) {
        if (bundle.getStores().getTrustStore() != null
            || bundle.getStores().getKeyStore() != null) {
          throw RedisSource.unusable(origin, "its SSL bundle has certificates of its own");
        }
        uri.useTls();
      }
    }
    return Optional.of(new RedisSource(uri.build(), origin));
  }

  /** Returns the part of the details that has the addresses. */
  private static Object readTopology(Object details, RedisUriBuilder uri, String origin) {
    Object sentinel = get(details, "sentinel");
    if (sentinel != null) {
      addNodes(sentinel, uri);
      uri.database((int) require(sentinel, "database"));
      uri.sentinel(
          (String) require(sentinel, "master"),
          text(sentinel, "username"),
          text(sentinel, "password"));
      return sentinel;
    }
    Object cluster = get(details, "cluster");
    if (cluster != null) {
      addNodes(cluster, uri);
      return cluster;
    }
    Object standalone = get(details, "standalone");
    if (standalone == null || get(details, "masterReplica") != null) {
      throw RedisSource.unusable(origin, "it does not say which server is the primary");
    }
    addNode(standalone, uri);
    uri.database((int) require(standalone, "database"));
    return standalone;
  }

  private static void addNodes(Object topology, RedisUriBuilder uri) {
    ((List<?>) require(topology, "nodes")).forEach(node -> addNode(node, uri));
  }

  private static void addNode(Object node, RedisUriBuilder uri) {
    uri.addNode((String) require(node, "host"), (int) require(node, "port"));
  }

  private static Object require(Object bean, String property) {
    return requireNonNull(get(bean, property), "The Redis connection details have no " + property);
  }

  private static @Nullable String text(Object bean, String property) {
    return (String) get(bean, property);
  }

  private static @Nullable Object get(Object bean, String property) {
    BeanWrapper getters = new BeanWrapperImpl(bean);
    return getters.isReadableProperty(property) ? getters.getPropertyValue(property) : null;
  }
}
