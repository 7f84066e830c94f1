package dev.ratectl.shell.commands.setup.profile;

import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.List;

/** The {@code profile} commands. */
public final class ProfileCommands {
  static final Option<String> NAME = Option.argument("NAME", Profile.NAME, "The profile's name");

  private ProfileCommands() {}

  public static List<Command> all() {
    return List.of(
        new ProfileAddCommand(),
        new ProfileUseCommand(),
        new ProfileListCommand(),
        new ProfileShowCommand(),
        new ProfileRemoveCommand());
  }

  static ProfileStore profiles(Invocation call) {
    return new ProfileStore(new RatectlHome(call.session().variables()));
  }
}
