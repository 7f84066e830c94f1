package dev.ratectl.starter;

import dev.ratectl.rules.enforce.WhenUnloaded;
import java.time.Duration;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code ratectl.*} properties.
 *
 * @param enabled Whether requests are rate limited.
 * @param redis URI of the Redis that holds the published rules and the counters. By default it is
 *     the application's own Redis, if the application has configured one.
 * @param mongo URI of the MongoDB that holds the revisions. If it is set, this application restores
 *     the rules when Redis loses them.
 * @param namespace Namespace of the rule set to enforce.
 * @param decisionTimeout How long a decision waits for Redis before the rule's on_failure setting
 *     applies.
 * @param trustedHops Addresses or CIDR blocks of the proxies whose X-Forwarded-For is trusted.
 * @param exclude Paths that are never limited, paused or blocked. Each includes its subpaths.
 * @param filterOrder Order of the filter. The default is just after Spring Security's.
 * @param beforeAuthentication URL patterns, such as /login or /account/*, to limit by address
 *     before Spring Security runs. Use it for a form login, which Spring Security handles itself.
 * @param stateDir Folder in which the last rules, pause and blocks are saved, to start from when no
 *     store answers. By default nothing is saved.
 * @param whenUnloaded What happens to requests while there are no rules, from a store or from saved
 *     state.
 * @hidden
 */
@ApiStatus.Internal
@ConfigurationProperties("ratectl")
public record RatectlProperties(
    @DefaultValue("true") boolean enabled,
    @Nullable String redis,
    @Nullable String mongo,
    @DefaultValue("default") String namespace,
    @DefaultValue("250ms") Duration decisionTimeout,
    @DefaultValue List<String> trustedHops,
    @DefaultValue("/actuator/health") List<String> exclude,
    @DefaultValue("-99") int filterOrder,
    @DefaultValue List<String> beforeAuthentication,
    @Nullable String stateDir,
    @DefaultValue("fallback") WhenUnloaded whenUnloaded) {

  /** Spring Security's filter has the order -100 on both web stacks. */
  static final int BEFORE_SECURITY = -101;

  /** The URIs are left out, as they may hold passwords. */
  @Override
  public String toString() {
    return "RatectlProperties[namespace=" + namespace + "]";
  }
}
