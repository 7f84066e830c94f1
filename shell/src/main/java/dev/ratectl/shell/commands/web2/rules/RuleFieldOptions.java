package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One option for each key of a rule. The rule file parser validates their values. */
final class RuleFieldOptions {
  static final List<Option<?>> ALL =
      List.of(
          field(
              "target",
              "TARGET",
              "Count by ip, user, header:NAME or claim:NAME, or all together",
              "ip",
              "user",
              "all"),
          field("layer", "LAYER", "A request must pass the best rule of every layer"),
          field("host", "HOST", "Only for this host, such as api.example.com or *.example.com"),
          field(
              "endpoint",
              "PATTERN",
              "A path; * matches within one segment, and a final ** any number of them"),
          field("methods", "LIST", "HTTP methods, such as POST,PUT").repeatable(),
          field("plan", "PLAN", "Only for callers on this plan"),
          Option.flag("exempt", "Allow without counting. --exempt=false turns this off"),
          Option.of(
              "limit",
              "N",
              valueType("limit").rejectingRates("--window"),
              "Requests allowed per window"),
          field("window", "DURATION", "The window's length, such as 90s, 5m or 1d"),
          field(
              "algorithm",
              "NAME",
              "fixed_window, sliding_window or token_bucket",
              "fixed_window",
              "sliding_window",
              "token_bucket"),
          field("burst", "N", "The capacity of a token bucket"),
          field("also", "LIST", "Additional limits, such as 1000/1h,5000/1d").repeatable(),
          field(
              "on-failure",
              "MODE",
              "While Redis is unreachable: local, allow or deny",
              "local",
              "allow",
              "deny"),
          field("active", "BOOLEAN", "Whether the rule is enabled", "true", "false"),
          Option.flag("shadow", "Count and report, but never deny. --shadow=false turns this off"),
          field("scope", "SCOPE", "As in APIShield: global or endpoint", "global", "endpoint"),
          field("identifier", "PATH", "As in APIShield: * or the endpoint"),
          field("time-window", "SECONDS", "As in APIShield: the window"));

  private RuleFieldOptions() {}

  /** The options that were given, by their keys in a rule file. */
  static Map<String, String> givenValues(Invocation call) {
    Map<String, String> fields = new LinkedHashMap<>();
    for (Option<?> option : ALL) {
      List<String> values = call.all(option).stream().map(String::valueOf).toList();
      if (!values.isEmpty()) {
        fields.put(ruleFileKey(option.name()), String.join(",", values));
      }
    }
    return fields;
  }

  private static Option<String> field(
      String name, String placeholder, String help, String... choices) {
    return Option.of(name, placeholder, valueType(name).withChoices(choices), help);
  }

  private static ValueType<String> valueType(String name) {
    return ValueType.of(text -> RuleFields.validateValue(ruleFileKey(name), text));
  }

  private static String ruleFileKey(String optionName) {
    return optionName.replace('-', '_');
  }
}
