package dev.ratectl.shell.commands.setup.profile;

import static dev.ratectl.shell.commands.setup.profile.ProfileCommands.NAME;
import static dev.ratectl.shell.commands.setup.profile.ProfileCommands.PROTECTED;

import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Arguments;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code profile add}. */
final class ProfileAddCommand implements Command {
  private static final Option<Boolean> REPLACE =
      Option.flag("replace", "Overwrite the profile of this name, and drop its other settings");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("profile add", "Save connection settings under a name")
        .detail(
            "Saves these options, or their environment variables: --url, --rpc-header, --keypair,"
                + " --fee-payer, --program-id, --limiter-program-id, --commitment, --redis,"
                + " --mongo and --namespace. A key is saved as its path or as env:NAME, never as"
                + " the secret itself. A header is saved with its value, and is sent only to the"
                + " profile's own URL. The profile records its node's genesis hash, now or on the"
                + " first connection, and from then on refuses any other cluster.")
        .detail("At a terminal, it asks for the name and the settings if none of them is given.")
        .with(NAME.optional(), PROTECTED, REPLACE)
        .example("profile add")
        .example("profile add staging --url devnet --keypair admin.json")
        .example("profile add prod --protected --redis rediss://cache:6380 --mongo mongodb://db");
  }

  @Override
  public void checkScriptLine(Arguments arguments) {
    if (!arguments.contains(NAME)) {
      throw needsName();
    }
  }

  @Override
  public CommandResult run(Invocation call) {
    ProfileStore profiles = ProfileStore.of(call);
    Profile profile =
        isGuided(call)
            ? new ProfileGuide(call).ask(name -> checkUnused(call, checkNotReserved(name)))
            : fromOptions(call);
    String name = profile.name();
    ProfileNodes nodes = ProfileNodes.of(call, profile);
    Optional<Profile> replaced = Optional.empty();
    if (call.has(REPLACE)) {
      // A profile that is missing or damaged has nothing to lose.
      replaced = FallibleTask.run(() -> profiles.read(name)).value();
    } else if (profiles.exists(name)) {
      Profile old = profiles.read(name);
      if (!old.settings().equals(profile.settings())
          || old.isProtected() != profile.isProtected()) {
        throw alreadyExists(name, " with different settings");
      }
      profile = old;
    }
    Optional<String> current = profiles.current();
    boolean first = List.of(Profile.SANDBOX).containsAll(profiles.names());
    boolean becomesCurrent = current.isEmpty() || first || current.get().equals(name);
    if (call.isDryRun()) {
      call.console().note("Dry run: nothing is saved.");
    } else {
      profile = nodes.pin(profile);
      profiles.write(profile);
      if (first) {
        profiles.use(name);
      } else {
        profiles.useIfNoneIsCurrent(name);
      }
    }
    if (replaced.isPresent()) {
      warnOfLosses(call, replaced.get(), profile);
    }
    return ProfileView.of(profile, becomesCurrent);
  }

  /** With a name, settings in variables are saved without a question. */
  private static boolean isGuided(Invocation call) {
    return call.console().canAsk()
        && !call.session().isScript()
        && Stream.of(Setting.values())
            .map(Setting::option)
            .noneMatch(
                option ->
                    call.has(option)
                        || (call.has(NAME) && call.variable(option.variable()).isPresent()));
  }

  private static Profile fromOptions(Invocation call) {
    String name = checkNotReserved(call.find(NAME).orElseThrow(ProfileAddCommand::needsName));
    return new Profile(name, settings(call), call.has(PROTECTED), null);
  }

  private static String checkNotReserved(String name) {
    if (name.equalsIgnoreCase(Profile.SANDBOX) || name.equalsIgnoreCase(Profile.NONE)) {
      throw CommandException.badInput("The name \"" + name + "\" is reserved. Choose another.");
    }
    return name;
  }

  private static String checkUnused(Invocation call, String name) {
    if (!call.has(REPLACE) && ProfileStore.of(call).exists(name)) {
      throw alreadyExists(name, "");
    }
    return name;
  }

  private static CommandException needsName() {
    return CommandException.badInput("`profile add` needs NAME. See `help profile add`.");
  }

  private static CommandException alreadyExists(String name, String how) {
    return CommandException.badInput(
        "Profile %s already exists%s. `profile set %s` changes some settings and keeps the rest, and --replace overwrites them all."
            .formatted(name, how, name));
  }

  private static void warnOfLosses(Invocation call, Profile old, Profile profile) {
    List<String> dropped = new ArrayList<>(ProfileChanges.removed(old, profile));
    boolean hasUrl = profile.settings().containsKey(Setting.URL);
    if (call.isDryRun() && hasUrl) {
      // A real run pins the profile again.
      dropped.remove(ProfileChanges.GENESIS_HASH);
    }
    if (!dropped.isEmpty()) {
      call.console()
          .warn(
              "--replace %s these from profile %s: %s. `profile set` changes some settings and keeps the rest."
                  .formatted(
                      call.isDryRun() ? "would drop" : "dropped",
                      old.name(),
                      String.join(", ", dropped)));
    }
    String before = old.genesisHash();
    String after = profile.genesisHash();
    if (before != null && after != null && !before.equals(after)) {
      call.console()
          .warn(
              "Profile %s is now pinned to %s, and no longer to %s."
                  .formatted(old.name(), new Cluster(after), new Cluster(before)));
    }
  }

  private static Map<Setting, String> settings(Invocation call) {
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    for (Setting setting : Setting.values()) {
      ResolvedTarget.fromOptionOrVariable(call, setting.option())
          .ifPresent(value -> settings.put(setting, ProfileCommands.asSaved(setting, value)));
    }
    if (ResolvedTarget.overridesUrlOfHeaders(call.arguments(), call.session().variables())) {
      settings.remove(Setting.RPC_HEADER);
    }
    if (settings.isEmpty()) {
      throw CommandException.badInput(
          "A profile needs a target. Pass at least --url, --redis or --mongo.");
    }
    return settings;
  }
}
