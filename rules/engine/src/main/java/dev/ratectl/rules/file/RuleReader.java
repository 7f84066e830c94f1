package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.Quoted;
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
  static Rule read(Fields fields, RuleNames names) {
    fields.checkKeys();
    int problemsBefore = fields.findings().problemCount();
    Target target = fields.required("target", Target::parse, "ip or user");
    PathPattern endpoint = endpoint(fields);
    List<String> methods = methods(fields);
    String plan = fields.optional("plan", Rule::checkPlan);
    boolean active = fields.optional("active", Values::flag, true);
    boolean shadow = fields.optional("shadow", Values::flag, false);
    boolean understood =
        target != null && fields.findings().problemCount() == problemsBefore && !fields.hasTypo();
    Target counted = target == null ? Target.IP : target;
    String name = fields.optional("name", Rule::checkName);
    Quota quota = QuotaReader.read(fields);
    return new Rule(
        name == null ? names.make(counted, endpoint) : name,
        counted,
        endpoint,
        methods,
        plan,
        quota == null ? RuleSet.EMPTY.fallback() : quota,
        active && understood,
        shadow);
  }

  static boolean isApiShield(Fields fields) {
    return fields.has("scope") || fields.has("identifier") || fields.has("timeWindow");
  }

  private static List<String> methods(Fields fields) {
    if (fields.has("methods") && fields.items("methods").isEmpty()) {
      fields.problem("methods", "\"methods\" is empty. To match every method, leave it out.");
    }
    return fields.each("methods", Values::method);
  }

  private static @Nullable PathPattern endpoint(Fields fields) {
    boolean star = "*".equals(fields.peek("identifier"));
    PathPattern theirs = star ? null : fields.optional("identifier", PathPattern::parse);
    PathPattern ours = fields.optional("endpoint", PathPattern::parse);
    if (ours != null && (star || (theirs != null && !theirs.equals(ours)))) {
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
    PathPattern endpoint = ours != null ? ours : theirs;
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
              Quoted.of(text) + " is not a scope. Choose from global, endpoint.");
    };
  }

  private static void warnOfRouteParameters(Fields fields, PathPattern endpoint) {
    for (String segment : endpoint.segments()) {
      if (segment.startsWith(":") || (segment.startsWith("{") && segment.endsWith("}"))) {
        fields.warning(
            "endpoint",
            Quoted.of(segment) + " is matched literally. To match any segment, write *.");
      }
    }
  }
}
