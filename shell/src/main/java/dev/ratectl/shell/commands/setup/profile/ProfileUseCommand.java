package dev.ratectl.shell.commands.setup.profile;

import static dev.ratectl.shell.commands.setup.profile.ProfileCommands.NAME;

import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code profile use}. */
final class ProfileUseCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("profile use", "Make a profile the current one")
        .with(NAME)
        .example("profile use sandbox");
  }

  @Override
  public CommandResult run(Invocation call) {
    ProfileStore profiles = ProfileStore.of(call);
    Profile profile = profiles.read(call.get(NAME));
    if (call.isDryRun()) {
      call.console().note("Dry run: nothing is saved.");
    } else {
      profiles.use(profile.name());
    }
    // Later commands in this script or prompt switch too. That includes a dry run, which must
    // preview what a real run would do.
    String variable = Setting.PROFILE.variable();
    if (call.variable(variable).filter(other -> !other.equals(profile.name())).isPresent()) {
      call.console()
          .warn(
              variable
                  + " or --profile selects a different profile, which takes precedence in later runs.");
    }
    if (call.isDryRun() || call.variable(variable).isPresent()) {
      call.session().variables().put(variable, profile.name());
    }
    return ProfileView.of(profile, true);
  }
}
