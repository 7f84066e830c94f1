package dev.ratectl.rules.file;

import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.model.HostPattern;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.RuleTarget;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads one rule, written with ratectl's keys or with APIShield's. */
final class RuleReader {
  /** The keys that mean nothing on an exempt rule. */
  static final List<String> COUNTING_KEYS =
      Stream.concat(Stream.of("layer"), QuotaReader.KEYS.stream()).toList();

  private RuleReader() {}

  /**
   * Reads a rule. If it has a problem, the result is only a placeholder, with its name and, if they
   * could all be read, its match conditions. That way a conflict with another rule is reported in
   * the same run.
   */
  static Rule read(FieldReader fields, RuleNameGenerator names) {
    fields.checkKeys();
    int problemsBefore = fields.collector().problemCount();
    Boolean exemptKey = fields.optional("exempt", ScalarParser::parseBoolean);
    boolean exempt = Boolean.TRUE.equals(exemptKey);
    // After a mistake in "exempt", asking for a target and a limit would point the wrong way.
    boolean counts = exemptKey != null ? !exempt : !mentionsExempt(fields);
    RuleTarget target = target(fields, counts);
    String layer = counts ? fields.optional("layer", Rule::checkLayer) : null;
    HostPattern host = fields.optional("host", HostPattern::parse);
    PathPattern endpoint = EndpointReader.read(fields);
    List<String> methods = methods(fields);
    String plan = fields.optional("plan", Rule::checkPlan);
    boolean active = fields.optional("active", ScalarParser::parseBoolean, true);
    boolean shadow = fields.optional("shadow", ScalarParser::parseBoolean, false);
    boolean matchIsValid = fields.collector().problemCount() == problemsBefore && !fields.hasTypo();
    String givenName = fields.optional("name", Rule::checkName);
    String kind = exempt ? "exempt" : target.kind().toString();
    String name = givenName == null ? names.generate(kind, endpoint) : givenName;
    Quota givenQuota = counts ? QuotaReader.read(fields) : null;
    Quota quota = givenQuota == null ? RuleSet.EMPTY.fallback() : givenQuota;
    if (exempt) {
      warnOfUnusedKeys(fields);
    }
    Supplier<Rule> build =
        () ->
            new Rule(
                name,
                target.kind(),
                endpoint,
                methods,
                plan,
                quota,
                active,
                shadow,
                target.name(),
                host,
                layer,
                exempt);
    Rule rule = matchIsValid ? fields.buildOrReport("exempt", build) : null;
    return rule != null ? rule : Rule.of(name, Target.IP, null, quota).withActive(false);
  }

  private static boolean mentionsExempt(FieldReader fields) {
    return fields.has("exempt") || fields.hasTypoOf("exempt");
  }

  private static RuleTarget target(FieldReader fields, boolean counts) {
    RuleTarget target =
        counts
            ? fields.required("target", RuleTarget::parse, "ip or user")
            : fields.optional("target", RuleTarget::parse);
    return target == null ? new RuleTarget(Target.IP, null) : target;
  }

  private static void warnOfUnusedKeys(FieldReader fields) {
    List<String> unused = COUNTING_KEYS.stream().filter(fields::has).toList();
    if (unused.isEmpty()) {
      return;
    }
    String last = QuotedText.of(unused.get(unused.size() - 1));
    String others =
        unused.stream().limit(unused.size() - 1).map(QuotedText::of).collect(joining(", "));
    fields.warning(
        unused.get(0),
        "an exempt rule counts nothing, so %s, or remove \"exempt\"."
            .formatted(
                others.isEmpty()
                    ? last + " has no effect. Remove it"
                    : others + " and " + last + " have no effect. Remove them"));
  }

  static boolean isApiShield(FieldReader fields) {
    return fields.has("scope") || fields.has("identifier") || fields.has("timeWindow");
  }

  private static List<String> methods(FieldReader fields) {
    if (fields.has("methods") && fields.items("methods").isEmpty()) {
      fields.problem("methods", "\"methods\" is empty. To match every method, leave it out.");
    }
    return fields.parseItems("methods", ScalarParser::parseMethod);
  }
}
