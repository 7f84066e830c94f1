package dev.ratectl.shell.rules;

import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import java.util.Map;

/** {@code rules set}. */
final class RulesSet implements Command {
  @Override
  public Spec spec() {
    return Spec.of("rules set", "Change some fields of one rule, or of the fallback")
        .detail(
            "An empty value unsets a field. A new limit takes effect immediately, and"
                + " callers keep their current usage.")
        .with(RulesCommands.NAME)
        .with(FieldOptions.ALL)
        .with(Applier.IF_REVISION)
        .example("rules set login --limit 3 --reason \"credential stuffing\"")
        .example("rules set pro-api --plan \"\" --shadow=false")
        .example("rules set fallback --limit 100");
  }

  @Override
  public Result run(Invocation call) {
    String name = call.get(RulesCommands.NAME);
    Map<String, String> changes = FieldOptions.given(call);
    if (changes.isEmpty()) {
      throw Failure.badInput("Give at least one field to change, such as --limit 10.");
    }
    return Applier.edit(
        call,
        live ->
            name.equals(Rule.FALLBACK)
                ? live.withFallback(RuleFields.updateFallback(live.fallback(), changes))
                : live.with(RuleFields.update(live.get(name), changes)));
  }
}
