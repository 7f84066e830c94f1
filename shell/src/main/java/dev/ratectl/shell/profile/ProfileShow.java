package dev.ratectl.shell.profile;

import static dev.ratectl.shell.profile.ProfileCommands.NAME;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.settings.Profile;
import dev.ratectl.shell.settings.Profiles;
import dev.ratectl.shell.settings.Target;
import java.util.Optional;

/** {@code profile show}. */
final class ProfileShow implements Command {
  @Override
  public Spec spec() {
    return Spec.of("profile show", "Show a profile (by default, the one in use)")
        .with(NAME.optional())
        .example("profile show");
  }

  @Override
  public Result run(Invocation call) {
    Profiles profiles = ProfileCommands.profiles(call);
    Profile profile =
        call.find(NAME)
            .map(profiles::read)
            .or(() -> Target.of(call).profile())
            .orElseThrow(
                () -> Failure.badInput("No profile is in use. Run `profile use` or `sandbox up`."));
    return ProfileView.of(profile, profiles.current().equals(Optional.of(profile.name())));
  }
}
