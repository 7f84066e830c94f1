package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** {@code rules list}. */
final class RulesListCommand implements Command {
  private static final int LAYER_COLUMN = 1;
  private static final String DEFAULT_LAYER = "default";

  record Listing(long revision, RuleSet set) implements CommandResult.ReadOnly {
    @Override
    public Object json() {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("revision", revision);
      json.put(
          "rules", set.rules().stream().filter(rule -> !rule.exempt()).map(RuleView::of).toList());
      json.put(
          "exemptRules",
          set.rules().stream().filter(Rule::exempt).map(RuleView.Exemption::of).toList());
      json.put("fallback", RuleView.ofFallback(set.fallback()));
      json.put("allow", set.allow().stream().map(Cidr::toString).toList());
      json.put("deny", set.deny().stream().map(Cidr::toString).toList());
      json.put("ipv6Prefix", set.ipv6Prefix());
      return json;
    }

    @Override
    public void describe(TextOutput text) {
      text.paragraph(
          revision == 0
              ? "There are no rules yet. Create some with `rules sync FILE` or `rules add`."
              : "Revision " + revision);
      boolean layered = set.rules().stream().anyMatch(rule -> rule.layer() != null);
      text.table(
          shown(layered, List.of("NAME", "LAYER", "BY", "REQUESTS", "LIMIT", "ALGORITHM", "STATE"))
              .toArray(String[]::new));
      set.rules().forEach(rule -> text.row(shown(layered, cells(rule)).toArray()));
      text.row(shown(layered, cells(set.fallback())).toArray());
      addresses(text, "Allow", set.allow());
      addresses(text, "Deny", set.deny());
    }

    /** Leaves out the column of layers if there are none. */
    private static <T> List<T> shown(boolean layered, List<T> cells) {
      List<T> shown = new ArrayList<>(cells);
      if (!layered) {
        shown.remove(LAYER_COLUMN);
      }
      return shown;
    }

    private static List<Object> cells(Rule rule) {
      String requests = RuleView.describeMatchedRequests(rule);
      if (rule.exempt()) {
        return List.of(rule.name(), "-", "-", requests, "exempt", "-", state(rule));
      }
      return List.of(
          rule.name(),
          Objects.requireNonNullElse(rule.layer(), DEFAULT_LAYER),
          rule.targetText(),
          requests,
          RuleView.describeLimits(rule.quota()),
          rule.quota().algorithm(),
          state(rule));
    }

    private static List<Object> cells(Quota fallback) {
      return List.of(
          Rule.FALLBACK,
          DEFAULT_LAYER,
          "user or ip",
          "all others",
          RuleView.describeLimits(fallback),
          fallback.algorithm(),
          "active");
    }

    private static Object state(Rule rule) {
      if (!rule.active()) {
        return Style.WARN.of("disabled");
      }
      return rule.shadow() ? Style.ACCENT.of("shadow") : "active";
    }

    private static void addresses(TextOutput text, String label, List<Cidr> list) {
      if (!list.isEmpty()) {
        text.field(label, String.join(", ", list.stream().map(Cidr::toString).toList()));
      }
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules list", "List the rules of the newest revision")
        .example("rules list");
  }

  @Override
  public CommandResult run(Invocation call) {
    Revision newest = RulesCommands.revisions(call).current();
    RulesCommands.cacheNamesForCompletion(call, newest.rules());
    return new Listing(newest.number(), newest.rules());
  }
}
