package dev.ratectl.shell.rules;

import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.Quoted;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@code rules add}. */
final class RulesAdd implements Command {
  private static final Option<String> NAME =
      Option.argument("NAME", Value.of(Rule::checkName), "A name that no other rule has");
  private static final List<String> REQUIRED = List.of("target", "limit");

  @Override
  public Spec spec() {
    List<Option<?>> fields = new ArrayList<>(FieldOptions.ALL);
    fields.replaceAll(option -> REQUIRED.contains(option.name()) ? option.required() : option);
    return Spec.of("rules add", "Add one rule to the live rules")
        .detail(
            "Syncing a file that lacks this rule will delete it. To keep it, update the"
                + " file with `rules export`.")
        .with(NAME)
        .with(fields)
        .with(Applier.IF_REVISION)
        .example("rules add login --target ip --endpoint /login --limit 5 --window 1m");
  }

  @Override
  public Result run(Invocation call) {
    Map<String, String> fields = FieldOptions.given(call);
    fields.put("name", call.get(NAME));
    Rule rule = RuleFields.create(fields, RuleSet.EMPTY);
    return Applier.edit(
        call,
        live -> {
          if (live.find(rule.name()).filter(other -> !other.equals(rule)).isPresent()) {
            throw Failure.badInput(
                "Another rule is named "
                    + Quoted.of(rule.name())
                    + ". Change it with `rules set`.");
          }
          return live.with(rule);
        });
  }
}
