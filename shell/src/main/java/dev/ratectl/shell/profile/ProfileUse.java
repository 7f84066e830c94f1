package dev.ratectl.shell.profile;

import static dev.ratectl.shell.profile.ProfileCommands.NAME;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Profile;
import dev.ratectl.shell.settings.Profiles;
import dev.ratectl.shell.settings.Setting;

/** {@code profile use}. */
final class ProfileUse implements Command {
  @Override
  public Spec spec() {
    return Spec.of("profile use", "Make a profile the current one")
        .with(NAME)
        .example("profile use sandbox");
  }

  @Override
  public Result run(Invocation call) {
    Profiles profiles = ProfileCommands.profiles(call);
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
