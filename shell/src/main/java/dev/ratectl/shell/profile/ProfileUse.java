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
    // The rest of a script or a prompt follows, even in a dry run, which must preview the same.
    String variable = Setting.PROFILE.variable();
    if (call.variable(variable).filter(other -> !other.equals(profile.name())).isPresent()) {
      call.console().warn(variable + " or --profile names another, which wins in later runs.");
    }
    if (call.isDryRun() || call.variable(variable).isPresent()) {
      call.session().variables().put(variable, profile.name());
    }
    return ProfileView.of(profile, true);
  }
}
