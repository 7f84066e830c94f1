package dev.ratectl.shell.profile;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.settings.Home;
import dev.ratectl.shell.settings.Profile;
import dev.ratectl.shell.settings.Profiles;
import java.util.List;

/** The {@code profile} commands. */
public final class ProfileCommands {
  static final Option<String> NAME = Option.argument("NAME", Profile.NAME, "The profile's name");

  private ProfileCommands() {}

  public static List<Command> all() {
    return List.of(
        new ProfileAdd(),
        new ProfileUse(),
        new ProfileList(),
        new ProfileShow(),
        new ProfileRemove());
  }

  static Profiles profiles(Invocation call) {
    return new Profiles(new Home(call.session().variables()));
  }
}
