package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.Map;
import java.util.function.Consumer;

/** {@code rules set}. */
final class RulesSetCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules set", "Change some fields of one rule, or of the fallback")
        .detail(
            "An empty value unsets a field. A new limit takes effect immediately, and"
                + " callers keep their current usage.")
        .detail(
            "--exempt removes the rule's layer and limits. To turn it off again, give --exempt=false with --target, --limit and --window.")
        .with(RulesCommands.NAME)
        .with(RuleFieldOptions.ALL)
        .with(RuleChangeApplier.IF_REVISION)
        .example("rules set login --limit 3 --reason \"credential stuffing\"")
        .example("rules set pro-api --plan \"\" --shadow=false")
        .example("rules set fallback --limit 100");
  }

  @Override
  public CommandResult run(Invocation call) {
    String name = call.get(RulesCommands.NAME);
    Map<String, String> changes = RuleFieldOptions.givenValues(call);
    if (changes.isEmpty()) {
      throw CommandException.badInput("Give at least one field to change, such as --limit 10.");
    }
    Consumer<String> warn = call.console()::warn;
    return RuleChangeApplier.apply(
        call,
        live ->
            name.equals(Rule.FALLBACK)
                ? live.withFallback(RuleFields.updateFallback(live.fallback(), changes, warn))
                : live.with(RuleFields.update(live.get(name), changes, warn)));
  }
}
