package dev.ratectl.rules.model;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.Sha256;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A quota, and the requests that it applies to.
 *
 * @param name identifies the rule; it may be any visible text, so it must be escaped in a key or a
 *     header
 * @param endpoint null for a global rule
 * @param methods sorted and in upper case; empty means every method
 * @param plan null if the rule applies to callers with any plan or with none
 * @param shadow true if the rule is counted alongside the winning rule, but never enforced
 * @param targetName the header or claim that the rule counts by, and null for the other targets
 * @param host null if the rule applies to every host
 * @param layer null, or "default", for the default layer; a request must pass the best match of
 *     every layer
 * @param exempt true if a matching request is allowed without being counted; such a rule has no
 *     layer, and its quota is a placeholder that is never used
 */
public record Rule(
    String name,
    Target target,
    @Nullable PathPattern endpoint,
    List<String> methods,
    @Nullable String plan,
    Quota quota,
    boolean active,
    boolean shadow,
    @Nullable String targetName,
    @Nullable HostPattern host,
    @Nullable String layer,
    boolean exempt) {
  /** Used instead of a rule name for a request that no rule matches. */
  public static final String FALLBACK = "fallback";

  /** Used instead of a rule name for an address in {@code allow}. */
  public static final String ALLOW_LIST = "allow-list";

  /** Used instead of a rule name for an address in {@code deny}. */
  public static final String DENY_LIST = "deny-list";

  public static final int MAX_NAME_LENGTH = 100;

  private static final Set<String> RESERVED = Set.of(FALLBACK, ALLOW_LIST, DENY_LIST);

  public Rule {
    name = checkName(name);
    if (plan != null) {
      checkPlan(plan);
    }
    Set<String> sorted = new TreeSet<>();
    for (String method : methods) {
      sorted.add(method.toUpperCase(Locale.ROOT));
    }
    methods = List.copyOf(sorted);
    targetName = new RuleTarget(target, targetName).name();
    layer = layer == null || exempt || layer.equalsIgnoreCase("default") ? null : checkLayer(layer);
    if (exempt) {
      checkExemption(target, endpoint, methods);
      quota = RuleSet.EMPTY.fallback();
      // It counts nothing, so both of these targets mean every caller.
      target = target == Target.ALL ? Target.IP : target;
    }
  }

  /** Creates a rule of the default layer that applies to every host. */
  public Rule(
      String name,
      Target target,
      @Nullable PathPattern endpoint,
      List<String> methods,
      @Nullable String plan,
      Quota quota,
      boolean active,
      boolean shadow) {
    this(name, target, endpoint, methods, plan, quota, active, shadow, null, null, null, false);
  }

  /** Creates an active rule for every method and plan. A null endpoint makes it global. */
  public static Rule of(String name, Target target, @Nullable String endpoint, Quota quota) {
    PathPattern pattern = endpoint == null ? null : PathPattern.parse(endpoint);
    return new Rule(name, target, pattern, List.of(), null, quota, true, false);
  }

  /** Validates a rule name, and returns it in its normalised form. */
  public static String checkName(String name) {
    if (RESERVED.contains(name)) {
      throw RulesException.badInput(
          "the name " + QuotedText.of(name) + " is reserved. Choose another.");
    }
    // macOS may store an accent as a separate combining character, which must not rename the rule.
    boolean ascii = US_ASCII.newEncoder().canEncode(name);
    return checkLabel("name", ascii ? name : Normalizer.normalize(name, Normalizer.Form.NFC));
  }

  /** Validates a plan name, and returns it. */
  public static String checkPlan(String plan) {
    return checkLabel("plan", plan);
  }

  /** Validates a layer's name, and returns it. */
  @ApiStatus.Internal
  public static String checkLayer(String layer) {
    return checkLabel("layer", Normalizer.normalize(layer, Normalizer.Form.NFC));
  }

  public Rule withActive(boolean active) {
    return new Rule(
        name,
        target,
        endpoint,
        methods,
        plan,
        quota,
        active,
        shadow,
        targetName,
        host,
        layer,
        exempt);
  }

  /** Returns the target as a file spells it, such as {@code ip} or {@code header:X-Api-Key}. */
  @ApiStatus.Internal
  public String targetText() {
    return new RuleTarget(target, targetName).toString();
  }

  /** Returns APIShield's {@code _id}: 24 hexadecimal digits that depend only on the name. */
  public String id() {
    return Sha256.hex(name, 12);
  }

  private static void checkExemption(
      Target target, @Nullable PathPattern endpoint, List<String> methods) {
    if (endpoint == null && methods.isEmpty()) {
      throw RulesException.badInput(
          "an exempt rule needs an \"endpoint\" or \"methods\". To exempt addresses, list them in \"allow\".");
    }
    if (target == Target.HEADER) {
      throw RulesException.badInput(
          "an exempt rule cannot depend on a header, because any client can send one. Remove its \"target\".");
    }
  }

  private static String checkLabel(String what, String text) {
    boolean visible = !text.isEmpty() && text.equals(text.strip());
    for (int i = 0; visible && i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      visible = !QuotedText.isInvisible(text.codePointAt(i));
    }
    if (!visible || text.length() > MAX_NAME_LENGTH) {
      throw RulesException.badInput(
          "%s cannot be a %s. Use 1 to %s visible characters, with no space at either end."
              .formatted(QuotedText.of(text), what, MAX_NAME_LENGTH));
    }
    return text;
  }
}
