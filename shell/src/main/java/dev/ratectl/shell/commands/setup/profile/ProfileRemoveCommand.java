package dev.ratectl.shell.commands.setup.profile;

import static dev.ratectl.shell.commands.setup.profile.ProfileCommands.NAME;

import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code profile remove}. */
final class ProfileRemoveCommand implements Command {
  record Removal(String name, boolean changed, boolean dryRun) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.line(dryRun ? "Dry run: this would remove profile " : "Removed profile ", name, ".");
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("profile remove", "Remove a profile, but not its keys or servers")
        .with(NAME)
        .example("profile remove staging");
  }

  @Override
  public CommandResult run(Invocation call) {
    ProfileStore profiles = ProfileStore.of(call);
    String name = call.get(NAME);
    profiles.require(name);
    if (!call.isDryRun()) {
      profiles.remove(name);
    }
    return new Removal(name, !call.isDryRun(), call.isDryRun());
  }
}
