package dev.ratectl.shell.commands.setup.profile;

import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.nio.file.Files;
import java.util.List;

/** The {@code profile} commands. */
public final class ProfileCommands {
  static final Option<String> NAME = Option.argument("NAME", Profile.NAME, "The profile's name");
  static final Option<Boolean> PROTECTED =
      Option.flag("protected", "Require confirmation for every change except a pause");

  private ProfileCommands() {}

  public static List<Command> all() {
    return List.of(
        new ProfileAddCommand(),
        new ProfileSetCommand(),
        new ProfileUseCommand(),
        new ProfileListCommand(),
        new ProfileShowCommand(),
        new ProfileRemoveCommand());
  }

  /** A key is saved by a name that works from any folder. */
  static String asSaved(Setting setting, String value) {
    return isKey(setting) ? KeySource.parse(value).portableText() : value;
  }

  /** Only a warning, because the file may be on a drive that is not always plugged in. */
  static void warnIfKeyFileIsMissing(Invocation call, Setting setting, String saved) {
    if (isKey(setting)
        && KeySource.parse(saved) instanceof KeySource.KeyFile key
        && !Files.exists(key.path())) {
      call.console().warn("There is no key file at " + key.path() + ". Check the path.");
    }
  }

  private static boolean isKey(Setting setting) {
    return setting == Setting.KEYPAIR || setting == Setting.FEE_PAYER;
  }
}
