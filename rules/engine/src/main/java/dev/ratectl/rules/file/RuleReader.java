package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads one rule, written with ratectl's keys or with APIShield's. */
final class RuleReader {
  private RuleReader() {}

  /**
   * Reads a rule. If it has a problem, the result is only a placeholder, with as much of the name
   * and the match conditions as could be read. That way a conflict with another rule is reported in
   * the same run.
   */
  static Rule read(FieldReader fields, RuleNameGenerator names) {
    fields.checkKeys();
    int problemsBefore = fields.collector().problemCount();
    Target target = fields.required("target", Target::parse, "ip or user");
    PathPattern endpoint = endpoint(fields);
    List<String> methods = methods(fields);
    String plan = fields.optional("plan", Rule::checkPlan);
    boolean active = fields.optional("active", ScalarParser::parseBoolean, true);
    boolean shadow = fields.optional("shadow", ScalarParser::parseBoolean, false);
    boolean matchIsValid =
        target != null && fields.collector().problemCount() == problemsBefore && !fields.hasTypo();
    Target effectiveTarget = target == null ? Target.IP : target;
    String name = fields.optional("name", Rule::checkName);
    Quota quota = QuotaReader.read(fields);
    return new Rule(
        name == null ? names.generate(effectiveTarget, endpoint) : name,
        effectiveTarget,
        endpoint,
        methods,
        plan,
        quota == null ? RuleSet.EMPTY.fallback() : quota,
        active && matchIsValid,
        shadow);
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

  private static @Nullable PathPattern endpoint(FieldReader fields) {
    boolean star = "*".equals(fields.peek("identifier"));
    PathPattern apiShieldPath = star ? null : fields.optional("identifier", PathPattern::parse);
    PathPattern nativePath = fields.optional("endpoint", PathPattern::parse);
    if (nativePath != null
        && (star || (apiShieldPath != null && !apiShieldPath.equals(nativePath)))) {
      fields.problem("endpoint", "\"endpoint\" and \"identifier\" disagree. Keep one.");
    }
    boolean hasPath = fields.has("endpoint") || (fields.has("identifier") && !star);
    if (fields.optional("scope", RuleReader::isEndpointScope, hasPath) != hasPath) {
      fields.problem(
          "scope",
          hasPath
              ? "the scope is global, but there is a path. Use the scope endpoint, or remove"
                  + " the path."
              : "the scope is endpoint, but there is no path. Give one, such as /api/login.");
    }
    PathPattern endpoint = nativePath != null ? nativePath : apiShieldPath;
    if (endpoint != null) {
      warnOfRouteParameters(fields, endpoint);
    }
    return endpoint;
  }

  static boolean isEndpointScope(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "endpoint" -> true;
      case "global" -> false;
      default ->
          throw RulesException.badInput(
              QuotedText.of(text) + " is not a scope. Choose from global, endpoint.");
    };
  }

  private static void warnOfRouteParameters(FieldReader fields, PathPattern endpoint) {
    for (String segment : endpoint.segments()) {
      if (segment.startsWith(":") || (segment.startsWith("{") && segment.endsWith("}"))) {
        fields.warning(
            "endpoint",
            QuotedText.of(segment) + " is matched literally. To match any segment, write *.");
      }
    }
  }
}
