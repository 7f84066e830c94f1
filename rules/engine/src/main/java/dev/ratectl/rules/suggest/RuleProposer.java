package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.replay.AccessLog;
import dev.ratectl.rules.suggest.EndpointFinder.Endpoint;
import dev.ratectl.rules.suggest.LimitPolicy.Choice;
import dev.ratectl.rules.suggest.LimitSuggestion.Basis;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Proposes a first rule set, whose sync denies nobody who is in the log. It reads the log once to
 * choose the rules, and again to measure exactly those rules.
 *
 * <p>Each rule starts with the least limit that it may end with, and measuring only raises that.
 */
public final class RuleProposer {
  private static final String SITE_WIDE = "site-wide";
  private static final Window MINUTE = new Window(60);
  private static final int MAX_NAME_STEM = 40;

  /** Most people sign in at the first try, but a limit must allow for a mistyped password. */
  private static final Quota SIGN_IN_MINIMUM = Quota.of(Algorithm.SLIDING_WINDOW, 5, MINUTE);

  /** A few reloads, or a few people behind one address, must not reach a limit. */
  private static final Quota MINIMUM = Quota.of(Algorithm.SLIDING_WINDOW, 10, MINUTE);

  /** A fallback cannot be a shadow, and the default of 5 per minute would deny most visitors. */
  private static final Quota FALLBACK_MINIMUM = Quota.of(Algorithm.FIXED_WINDOW, 1000, MINUTE);

  private static final int FALLBACK_HEADROOM = 2;

  private RuleProposer() {}

  /**
   * Reads the log to its end, twice.
   *
   * @param top how many denied callers to name for each rule
   * @param progress periodically receives the number of bytes read so far in the present pass
   */
  public static SuggestionResult run(
      AccessLog log, Percentile percentile, int top, LongConsumer progress) {
    log.allowRereading();
    RuleSet draft = draft(findEndpoints(log, progress));
    return new LimitSuggester(
            draft, percentile, RuleProposer::chooseLimit, LimitSuggester.heapForOnePass())
        .read(log, top, progress);
  }

  private static List<Endpoint> findEndpoints(AccessLog log, LongConsumer progress) {
    EndpointFinder finder = new EndpointFinder();
    log.read(logged -> finder.add(logged.request()), progress);
    return finder.endpoints();
  }

  private static RuleSet draft(List<Endpoint> endpoints) {
    Set<String> taken =
        new HashSet<>(List.of(SITE_WIDE, Rule.FALLBACK, Rule.ALLOW_LIST, Rule.DENY_LIST));
    List<Rule> rules = new ArrayList<>();
    for (Endpoint endpoint : endpoints) {
      String name = unusedName(stem(endpoint, endpoints), taken);
      List<String> methods = endpoint.signInMethods();
      Quota minimum = methods.isEmpty() ? MINIMUM : SIGN_IN_MINIMUM;
      rules.add(shadowRule(name, endpoint.pattern(), methods, minimum));
    }
    rules.add(shadowRule(SITE_WIDE, null, List.of(), MINIMUM));
    return RuleSet.EMPTY.withFallback(FALLBACK_MINIMUM).withRules(rules);
  }

  private static Rule shadowRule(
      String name, @Nullable PathPattern endpoint, List<String> methods, Quota quota) {
    return new Rule(name, Target.IP, endpoint, methods, null, quota, true, true);
  }

  /** Names a rule after its path. Beside {@code /users}, {@code /users/*} is {@code users-item}. */
  private static String stem(Endpoint endpoint, List<Endpoint> all) {
    String words =
        String.join(" ", endpoint.literals()).replaceAll("%..|\\.php\\b|[^a-z0-9]", " ").strip();
    String stem =
        words.substring(0, Math.min(words.length(), MAX_NAME_STEM)).strip().replaceAll(" +", "-");
    if (stem.isEmpty()) {
      return endpoint.segments().isEmpty() ? "home" : "path";
    }
    boolean hasCollection =
        endpoint.segments().contains(PathPattern.ONE)
            && all.stream().anyMatch(other -> other.segments().equals(endpoint.literals()));
    return hasCollection ? stem + "-item" : stem;
  }

  private static String unusedName(String stem, Set<String> taken) {
    String name = stem;
    for (int repeat = 2; !taken.add(name); repeat++) {
      name = stem + "-" + repeat;
    }
    return name;
  }

  private static Choice chooseLimit(CountingRule rule, long atPercentile, long max) {
    long minimum = rule.quota().limit().count();
    if (!rule.shadow()) {
      long thousands = (FALLBACK_HEADROOM * max + minimum - 1) / minimum;
      return new Choice(thousands * minimum, Basis.HEADROOM);
    }
    return atPercentile < minimum
        ? new Choice(minimum, Basis.MINIMUM)
        : new Choice(atPercentile, Basis.PERCENTILE);
  }
}
