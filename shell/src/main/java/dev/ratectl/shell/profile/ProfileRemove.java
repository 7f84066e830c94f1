package dev.ratectl.shell.profile;

import static dev.ratectl.shell.profile.ProfileCommands.NAME;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Profiles;
import dev.ratectl.shell.terminal.Text;

/** {@code profile remove}. */
final class ProfileRemove implements Command {
  record Removal(String name, boolean changed, boolean dryRun) implements Result {
    @Override
    public void describe(Text text) {
      text.line(dryRun ? "Dry run: this would remove profile " : "Removed profile ", name, ".");
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("profile remove", "Remove a profile, but not its keys or servers")
        .with(NAME)
        .example("profile remove staging");
  }

  @Override
  public Result run(Invocation call) {
    Profiles profiles = ProfileCommands.profiles(call);
    String name = call.get(NAME);
    profiles.require(name);
    if (!call.isDryRun()) {
      profiles.remove(name);
    }
    return new Removal(name, !call.isDryRun(), call.isDryRun());
  }
}
