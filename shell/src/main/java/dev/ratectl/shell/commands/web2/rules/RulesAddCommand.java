package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.List;
import java.util.Map;

/** {@code rules add}. */
final class RulesAddCommand implements Command {
  private static final Option<String> NAME =
      Option.argument("NAME", ValueType.of(Rule::checkName), "A name that no other rule has");
  private static final List<String> REQUIRED = List.of("target", "limit");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules add", "Add one rule to the live rules")
        .detail(
            "Syncing a file that lacks this rule will delete it. To keep it, update the"
                + " file with `rules export`.")
        .detail("A rule needs --target, --limit and --window, unless it is exempt.")
        .with(NAME)
        .with(RuleFieldOptions.ALL)
        .with(RuleChangeApplier.IF_REVISION)
        .example("rules add login --target ip --endpoint /login --limit 5 --window 1m")
        .example("rules add ceiling --layer site --target all --limit 50000 --window 1m")
        .example("rules add health --endpoint /healthz --exempt");
  }

  @Override
  public CommandResult run(Invocation call) {
    Map<String, String> fields = RuleFieldOptions.givenValues(call);
    requireCountingOptions(fields);
    fields.put("name", call.get(NAME));
    Rule rule = RuleFields.create(fields, RuleSet.EMPTY, call.console()::warn);
    return RuleChangeApplier.apply(
        call,
        live -> {
          if (live.find(rule.name()).filter(other -> !other.equals(rule)).isPresent()) {
            throw CommandException.badInput(
                "Another rule is named "
                    + QuotedText.of(rule.name())
                    + ". Change it with `rules set`.");
          }
          return live.with(rule);
        });
  }

  private static void requireCountingOptions(Map<String, String> fields) {
    if ("true".equals(fields.get("exempt"))) {
      return;
    }
    for (Option<?> option : RuleFieldOptions.ALL) {
      if (REQUIRED.contains(option.name()) && !fields.containsKey(option.name())) {
        throw CommandException.badInput(
            "`rules add` needs "
                + option.usage()
                + ", unless the rule is --exempt. See `help rules add`.");
      }
    }
  }
}
