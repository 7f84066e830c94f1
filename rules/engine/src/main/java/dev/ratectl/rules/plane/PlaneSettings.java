package dev.ratectl.rules.plane;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.WhenUnloaded;
import dev.ratectl.rules.text.QuotedText;
import java.nio.file.Path;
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
 * @param stateDir the folder in which an enforcer keeps its last rules and incidents, to start from
 *     when no store answers; null to keep none
 * @param whenUnloaded what an enforcer does while it has no rules at all
 */
public record PlaneSettings(
    @Nullable String redisUri,
    @Nullable String mongoUri,
    String namespace,
    Duration timeout,
    Duration decisionTimeout,
    @Nullable Path stateDir,
    WhenUnloaded whenUnloaded) {
  private static final Duration MAX_TIMEOUT = Duration.ofDays(1);

  public PlaneSettings {
    namespace = checkNamespace(namespace);
    for (Duration wait : List.of(timeout, decisionTimeout)) {
      if (wait.compareTo(MAX_TIMEOUT) > 0 || wait.toMillis() < 1) {
        throw RulesException.badInput("A store timeout must be from 1ms to 1d.");
      }
    }
  }

  /** Keeps no state on disk, and uses {@link WhenUnloaded#FALLBACK}. */
  public PlaneSettings(
      @Nullable String redisUri,
      @Nullable String mongoUri,
      String namespace,
      Duration timeout,
      Duration decisionTimeout) {
    this(redisUri, mongoUri, namespace, timeout, decisionTimeout, null, WhenUnloaded.FALLBACK);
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
    return new PlaneSettings(
        redisUri, mongoUri, namespace, timeout, decisionTimeout, stateDir, whenUnloaded);
  }

  public PlaneSettings withTimeout(Duration timeout) {
    return new PlaneSettings(
        redisUri, mongoUri, namespace, timeout, decisionTimeout, stateDir, whenUnloaded);
  }

  public PlaneSettings withDecisionTimeout(Duration decisionTimeout) {
    return new PlaneSettings(
        redisUri, mongoUri, namespace, timeout, decisionTimeout, stateDir, whenUnloaded);
  }

  public PlaneSettings withStateDir(@Nullable Path stateDir) {
    return new PlaneSettings(
        redisUri, mongoUri, namespace, timeout, decisionTimeout, stateDir, whenUnloaded);
  }

  public PlaneSettings withWhenUnloaded(WhenUnloaded whenUnloaded) {
    return new PlaneSettings(
        redisUri, mongoUri, namespace, timeout, decisionTimeout, stateDir, whenUnloaded);
  }

  /** Omits the URIs, which may contain passwords. */
  @Override
  public String toString() {
    return "PlaneSettings[namespace=" + namespace + "]";
  }
}
