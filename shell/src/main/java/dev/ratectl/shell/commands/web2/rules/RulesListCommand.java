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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code rules list}. */
final class RulesListCommand implements Command {
  record Listing(long revision, RuleSet set) implements CommandResult.ReadOnly {
    @Override
    public Object json() {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("revision", revision);
      json.put("rules", set.rules().stream().map(RuleView::of).toList());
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
      text.table("NAME", "BY", "REQUESTS", "LIMIT", "ALGORITHM", "STATE");
      for (Rule rule : set.rules()) {
        row(
            text,
            rule.name(),
            rule.target(),
            RuleView.describeMatchedRequests(rule),
            rule.quota(),
            state(rule));
      }
      row(text, Rule.FALLBACK, "user or ip", "all others", set.fallback(), "active");
      addresses(text, "Allow", set.allow());
      addresses(text, "Deny", set.deny());
    }

    private static void row(
        TextOutput text, String name, Object by, String requests, Quota quota, Object state) {
      text.row(name, by, requests, RuleView.describeLimits(quota), quota.algorithm(), state);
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
