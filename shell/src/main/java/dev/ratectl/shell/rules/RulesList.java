package dev.ratectl.shell.rules;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code rules list}. */
final class RulesList implements Command {
  record Listing(long revision, RuleSet set) implements Result {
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
    public void describe(Text text) {
      text.paragraph(
          revision == 0
              ? "There are no rules yet. Create some with `rules sync FILE` or `rules add`."
              : "Revision " + revision);
      text.table("NAME", "BY", "REQUESTS", "LIMIT", "ALGORITHM", "STATE");
      for (Rule rule : set.rules()) {
        row(text, rule.name(), rule.target(), RuleView.requests(rule), rule.quota(), state(rule));
      }
      row(text, Rule.FALLBACK, "user or ip", "all others", set.fallback(), "active");
      addresses(text, "Allow", set.allow());
      addresses(text, "Deny", set.deny());
    }

    private static void row(
        Text text, String name, Object by, String requests, Quota quota, Object state) {
      text.row(name, by, requests, RuleView.limits(quota), quota.algorithm(), state);
    }

    private static Object state(Rule rule) {
      if (!rule.active()) {
        return Style.WARN.of("disabled");
      }
      return rule.shadow() ? Style.ACCENT.of("shadow") : "active";
    }

    private static void addresses(Text text, String label, List<Cidr> list) {
      if (!list.isEmpty()) {
        text.field(label, String.join(", ", list.stream().map(Cidr::toString).toList()));
      }
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("rules list", "List the rules of the newest revision").example("rules list");
  }

  @Override
  public Result run(Invocation call) {
    Revision newest = RulesCommands.revisions(call).current();
    RulesCommands.remember(call, newest.rules());
    return new Listing(newest.number(), newest.rules());
  }
}
