package dev.ratectl.shell.commands.setup.profile;

import static dev.ratectl.shell.commands.setup.profile.ProfileChanges.GENESIS_HASH;
import static dev.ratectl.shell.commands.setup.profile.ProfileCommands.NAME;
import static dev.ratectl.shell.commands.setup.profile.ProfileCommands.PROTECTED;

import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.RpcHeader;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code profile set}. */
final class ProfileSetCommand implements Command {
  private static final List<String> KEYS =
      Stream.concat(
              Stream.of(Setting.values()).map(setting -> setting.option().name()),
              Stream.of(GENESIS_HASH, PROTECTED.name()))
          .toList();

  private static final Option<String> UNSET =
      Option.of(
              "unset",
              "SETTING",
              ValueType.of(ProfileSetCommand::checkKey).withChoices(KEYS.toArray(String[]::new)),
              "Remove a setting, named as `profile show` names it")
          .repeatable();

  /**
   * The result of {@code profile set}.
   *
   * @param updated the settings that have a new value
   * @param removed the settings that are gone
   */
  record Update(
      boolean changed,
      boolean dryRun,
      List<String> updated,
      List<String> removed,
      ProfileView profile)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      List<String> parts = new ArrayList<>();
      if (!updated.isEmpty()) {
        parts.add((dryRun ? "change " : "changed ") + String.join(", ", updated));
      }
      if (!removed.isEmpty()) {
        parts.add((dryRun ? "remove " : "removed ") + String.join(", ", removed));
      }
      String lead = dryRun ? "Dry run: this would " : "Profile " + profile.name() + ": ";
      text.paragraph(
          parts.isEmpty()
              ? "Profile " + profile.name() + " already has these settings."
              : lead + String.join(", and ", parts) + ".");
      profile.describe(text.blank());
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("profile set", "Change some settings of a profile, and keep the rest")
        .detail(
            "Takes the same options as `profile add`, but only from its own command line, and never"
                + " from variables. --protected=false turns protection off.")
        .detail(
            "A new --url must serve the cluster that the profile is pinned to. To move the profile"
                + " to another cluster, add --unset genesis-hash. An RPC header stays only if its"
                + " node's URL does, and --rpc-header replaces all of the headers.")
        .with(NAME, PROTECTED, UNSET)
        .example("profile set prod --keypair guardian.json")
        .example("profile set prod --unset fee-payer --protected=false");
  }

  @Override
  public CommandResult run(Invocation call) {
    ProfileStore profiles = ProfileStore.of(call);
    Profile old = profiles.read(call.get(NAME));
    if (old.name().equals(Profile.SANDBOX)) {
      throw CommandException.badInput(
          "Only `sandbox up` writes the profile sandbox. Save your own with `profile add`.");
    }
    checkRequest(call);
    List<String> unset = call.all(UNSET);
    Profile profile =
        new Profile(
            old.name(),
            settings(call, old),
            call.arguments().contains(PROTECTED)
                ? call.has(PROTECTED)
                : old.isProtected() && !unset.contains(PROTECTED.name()),
            unset.contains(GENESIS_HASH) ? null : old.genesisHash());
    if (profile.settings().isEmpty()) {
      throw CommandException.badInput(
          "That would leave the profile empty. `profile remove " + old.name() + "` removes it.");
    }
    boolean nodesDiffer =
        differs(old, profile, Setting.URL) || differs(old, profile, Setting.RPC_HEADER);
    if (nodesDiffer || unset.contains(GENESIS_HASH)) {
      profile = checkCluster(ProfileNodes.of(call, profile), profile);
    }
    boolean changed = !profile.equals(old) && !call.isDryRun();
    if (changed) {
      profiles.write(profile);
    }
    warnOfDroppedHeaders(call, old, profile);
    boolean current = profiles.current().equals(Optional.of(old.name()));
    return new Update(
        changed,
        call.isDryRun(),
        ProfileChanges.updated(old, profile),
        ProfileChanges.removed(old, profile),
        ProfileView.of(profile, current));
  }

  private static void checkRequest(Invocation call) {
    List<String> given =
        Stream.<Option<?>>concat(
                Stream.of(Setting.values()).map(Setting::option), Stream.of(PROTECTED))
            .filter(call.arguments()::contains)
            .map(Option::name)
            .toList();
    if (given.isEmpty() && !call.has(UNSET)) {
      throw CommandException.badInput(
          "Give a setting to change, such as --url or --protected, or --unset SETTING.");
    }
    for (String key : call.all(UNSET)) {
      if (given.contains(key)) {
        throw CommandException.badInput("Give either --" + key + " or --unset " + key + ".");
      }
    }
  }

  private static Map<Setting, String> settings(Invocation call, Profile old) {
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    settings.putAll(old.settings());
    for (Setting setting : Setting.values()) {
      if (call.has(setting.option())) {
        String value = ResolvedTarget.fromOptionOrVariable(call, setting.option()).orElseThrow();
        String saved = ProfileCommands.asSaved(setting, value);
        ProfileCommands.warnIfKeyFileIsMissing(call, setting, saved);
        settings.put(setting, saved);
      } else if (call.all(UNSET).contains(setting.option().name())) {
        settings.remove(setting);
      }
    }
    String oldUrl = old.settings().getOrDefault(Setting.URL, "");
    String url = settings.getOrDefault(Setting.URL, "");
    if (!url.equals(oldUrl) && !call.has(Setting.RPC_HEADER.option())) {
      settings.computeIfPresent(
          Setting.RPC_HEADER,
          (key, headers) ->
              url.isEmpty() ? null : RpcHeader.follow(headers, oldUrl, url).orElse(null));
    }
    return settings;
  }

  /** A mistyped URL must not move a profile to another cluster, which is what its pin prevents. */
  private static Profile checkCluster(ProfileNodes nodes, Profile profile) {
    if (profile.genesisHash() == null) {
      return nodes.pin(profile);
    }
    Cluster pinned = new Cluster(profile.genesisHash());
    Cluster found = nodes.cluster("The profile stays pinned to " + pinned + ".").orElse(pinned);
    if (!found.equals(pinned)) {
      throw CommandException.failed(
          "wrong_cluster",
          ("Profile %s is pinned to %s, but that URL serves %s. Nothing was changed. Correct --url,"
                  + " or add --unset genesis-hash to move the profile there.")
              .formatted(profile.name(), pinned, found));
    }
    return profile;
  }

  private static void warnOfDroppedHeaders(Invocation call, Profile old, Profile profile) {
    String before = old.settings().getOrDefault(Setting.RPC_HEADER, "");
    long dropped =
        before.lines().count()
            - profile.settings().getOrDefault(Setting.RPC_HEADER, "").lines().count();
    if (dropped > 0 && !call.all(UNSET).contains(Setting.RPC_HEADER.option().name())) {
      call.console()
          .warn(
              "This drops %d of the RPC headers (%s), because %s."
                  .formatted(
                      dropped,
                      RpcHeader.describe(before),
                      call.has(Setting.RPC_HEADER.option())
                          ? "--rpc-header replaces all of them"
                          : "a header is sent only to the URL that it was saved with. Give --rpc-header for a new node"));
    }
  }

  private static boolean differs(Profile old, Profile profile, Setting setting) {
    return !Objects.equals(old.settings().get(setting), profile.settings().get(setting));
  }

  private static String checkKey(String key) {
    if (!KEYS.contains(key)) {
      throw new IllegalArgumentException("Name one of " + String.join(", ", KEYS) + ".");
    }
    return key;
  }
}
