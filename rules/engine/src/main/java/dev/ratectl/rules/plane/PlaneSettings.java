package dev.ratectl.rules.plane;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stores' addresses and timeouts. A missing URI is an error only when that store is needed.
 *
 * @param namespace selects the rule set, when several services share the stores
 * @param timeout how long to wait for a store, except for an enforcer's decision
 * @param decisionTimeout how long a decision waits for Redis before the rule's {@code on_failure}
 *     applies
 */
public record PlaneSettings(
    @Nullable String redisUri,
    @Nullable String mongoUri,
    String namespace,
    Duration timeout,
    Duration decisionTimeout) {
  private static final Duration MAX_TIMEOUT = Duration.ofDays(1);

  public PlaneSettings {
    namespace = checkNamespace(namespace);
    for (Duration wait : List.of(timeout, decisionTimeout)) {
      if (wait.compareTo(MAX_TIMEOUT) > 0 || wait.toMillis() < 1) {
        throw RulesException.badInput("A store timeout must be from 1ms to 1d.");
      }
    }
  }

  /**
   * Uses the namespace {@code default}, a store timeout of 10 s and a decision timeout of 250 ms.
   */
  public static PlaneSettings of(@Nullable String redisUri, @Nullable String mongoUri) {
    return new PlaneSettings(
        redisUri, mongoUri, "default", Duration.ofSeconds(10), Duration.ofMillis(250));
  }

  /** Validates a namespace name, and returns it. */
  public static String checkNamespace(String namespace) {
    if (!namespace.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}")) {
      throw RulesException.badInput(
          QuotedText.of(namespace)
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

  /** Omits the URIs, which may contain passwords. */
  @Override
  public String toString() {
    return "PlaneSettings[namespace=" + namespace + "]";
  }
}
