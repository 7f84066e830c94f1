package dev.ratectl.rules.plane;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.Quoted;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the stores are, and how long to wait for them. A missing URI is an error only once that
 * store is needed.
 *
 * @param namespace which rule set, where several services share the stores
 * @param timeout for a store to answer anything but an enforcer's decision
 * @param decisionTimeout for Redis to decide, before the rule's {@code on_failure} does
 */
public record PlaneSettings(
    @Nullable String redisUri,
    @Nullable String mongoUri,
    String namespace,
    Duration timeout,
    Duration decisionTimeout) {
  private static final Duration LONGEST_WAIT = Duration.ofDays(1);

  public PlaneSettings {
    namespace = checkNamespace(namespace);
    for (Duration wait : List.of(timeout, decisionTimeout)) {
      if (wait.compareTo(LONGEST_WAIT) > 0 || wait.toMillis() < 1) {
        throw RulesException.badInput("A time-out for a store is from 1ms to 1d.");
      }
    }
  }

  /** The namespace {@code default}, 10 s for a store, and 250 ms for a decision. */
  public static PlaneSettings of(@Nullable String redisUri, @Nullable String mongoUri) {
    return new PlaneSettings(
        redisUri, mongoUri, "default", Duration.ofSeconds(10), Duration.ofMillis(250));
  }

  /** Returns the name, if a namespace may have it. */
  public static String checkNamespace(String namespace) {
    if (!namespace.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}")) {
      throw RulesException.badInput(
          Quoted.of(namespace)
              + " cannot be a namespace. Use up to 64 letters, digits, dots, dashes and"
              + " underscores, with a letter or digit first.");
    }
    return namespace;
  }

  public PlaneSettings withNamespace(String namespace) {
    return new PlaneSettings(redisUri, mongoUri, namespace, timeout, decisionTimeout);
  }

  public PlaneSettings withTimeout(Duration timeout) {
    return new PlaneSettings(redisUri, mongoUri, namespace, timeout, decisionTimeout);
  }

  public PlaneSettings withDecisionTimeout(Duration decisionTimeout) {
    return new PlaneSettings(redisUri, mongoUri, namespace, timeout, decisionTimeout);
  }

  /** Leaves out the URIs, which may hold passwords. */
  @Override
  public String toString() {
    return "PlaneSettings[namespace=" + namespace + "]";
  }
}
