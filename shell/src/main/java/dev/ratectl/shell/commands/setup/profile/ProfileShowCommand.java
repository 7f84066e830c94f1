package dev.ratectl.shell.commands.setup.profile;

import static dev.ratectl.shell.commands.setup.profile.ProfileCommands.NAME;

import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.Optional;

/** {@code profile show}. */
final class ProfileShowCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("profile show", "Show a profile (by default, the one in use)")
        .with(NAME.optional())
        .example("profile show");
  }

  @Override
  public CommandResult run(Invocation call) {
    ProfileStore profiles = ProfileStore.of(call);
    Profile profile =
        call.find(NAME)
            .map(profiles::read)
            .or(() -> ResolvedTarget.of(call).profile())
            .orElseThrow(
                () ->
                    CommandException.badInput(
                        "No profile is in use. Run `profile use` or `sandbox up`."));
    return ProfileView.of(profile, profiles.current().equals(Optional.of(profile.name())));
  }
}
