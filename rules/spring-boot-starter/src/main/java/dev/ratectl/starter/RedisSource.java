package dev.ratectl.starter;

import org.springframework.context.ApplicationContext;

/**
 * The Redis that the starter uses.
 *
 * @param origin the setting or the bean that named it, for the log
 */
record RedisSource(String uri, String origin) {
  /** Prefers {@code ratectl.redis}, and then follows Boot: a bean wins over the properties. */
  static RedisSource find(RatectlProperties properties, ApplicationContext context) {
    String own = properties.redis();
    if (own != null && !own.isBlank()) {
      return new RedisSource(own, "ratectl.redis");
    }
    return RedisDetailsBean.find(context)
        .or(() -> SpringRedisProperties.find(context.getEnvironment()))
        .orElseThrow(
            () ->
                new StarterSetupException(
                    "No Redis is configured for ratectl.",
                    "Set ratectl.redis to the URI of the Redis that ratectl publishes the rules to,"
                        + " or set spring.data.redis.host to share the application's Redis, or set"
                        + " ratectl.enabled=false."));
  }

  /** The failure for a configuration of the application that no Redis URI can express. */
  static StarterSetupException unusable(String origin, String reason) {
    return new StarterSetupException(
        "ratectl cannot take its Redis from " + origin + ", because " + reason + ".",
        "Set ratectl.redis to the URI of the Redis that ratectl publishes the rules to. With TLS,"
            + " the URI can name PEM files: rediss://HOST:PORT?cacert=FILE&cert=FILE&key=FILE.");
  }

  /** The URI is left out, as it may hold a password. */
  @Override
  public String toString() {
    return origin;
  }
}
