package dev.ratectl.shell.commands.setup.profile;

import static dev.ratectl.shell.commands.setup.profile.ProfileCommands.NAME;

import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code profile add}. */
final class ProfileAddCommand implements Command {
  private static final Duration CLUSTER_LOOKUP_TIMEOUT = Duration.ofSeconds(3);
  private static final Option<Boolean> PROTECTED =
      Option.flag("protected", "Require confirmation for every change except a pause");
  private static final Option<Boolean> REPLACE =
      Option.flag("replace", "Overwrite an existing profile with this name");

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
        .with(NAME, PROTECTED, REPLACE)
        .example("profile add staging --url devnet --keypair admin.json")
        .example("profile add prod --protected --redis rediss://cache:6380 --mongo mongodb://db");
  }

  @Override
  public CommandResult run(Invocation call) {
    String name = call.get(NAME);
    if (name.equalsIgnoreCase(Profile.SANDBOX) || name.equalsIgnoreCase(Profile.NONE)) {
      throw CommandException.badInput("The name \"" + name + "\" is reserved. Choose another.");
    }
    ProfileStore profiles = ProfileCommands.profiles(call);
    Profile profile = new Profile(name, settings(call), call.has(PROTECTED), null);
    List<Endpoint> nodes = endpoints(call, profile);
    if (profiles.exists(name) && !call.has(REPLACE)) {
      Profile old = profiles.read(name);
      if (!old.settings().equals(profile.settings())
          || old.isProtected() != profile.isProtected()) {
        throw CommandException.badInput(
            "Profile "
                + name
                + " already exists with different settings. Add --replace to overwrite it.");
      }
      profile = old;
    }
    Optional<String> current = profiles.current();
    boolean first = List.of(Profile.SANDBOX).containsAll(profiles.names());
    boolean becomesCurrent = current.isEmpty() || first || current.get().equals(name);
    if (call.isDryRun()) {
      call.console().note("Dry run: nothing is saved.");
    } else {
      profile = pinToCluster(call, profile, nodes);
      profiles.write(profile);
      if (becomesCurrent) {
        profiles.use(name);
      }
    }
    return ProfileView.of(profile, becomesCurrent);
  }

  /**
   * Pins the cluster now, because a profile for emergencies may not be used until an incident, and
   * must be pinned by then.
   */
  private static Profile pinToCluster(Invocation call, Profile profile, List<Endpoint> nodes) {
    if (nodes.isEmpty() || profile.genesisHash() != null) {
      return profile;
    }
    FallibleTask<Cluster> cluster =
        FallibleTask.run(
            () ->
                clusterAt(nodes, call.find(GlobalOptions.TIMEOUT).orElse(CLUSTER_LOOKUP_TIMEOUT)));
    cluster
        .failure()
        .ifPresent(
            failure ->
                call.console()
                    .warn(
                        failure.message()
                            + " The profile will be pinned to the first cluster that it connects to."));
    return cluster
        .value()
        .map(found -> profile.withGenesisHash(found.genesisHash()))
        .orElse(profile);
  }

  private static List<Endpoint> endpoints(Invocation call, Profile profile) {
    String url = profile.settings().get(Setting.URL);
    String headers = profile.settings().get(Setting.RPC_HEADER);
    if (url == null && headers != null) {
      throw CommandException.badInput(
          "A profile sends its RPC headers only to its own URL, and this one has none. Add --url, or leave out --rpc-header and RATECTL_RPC_HEADER.");
    }
    return url == null ? List.of() : ResolvedTarget.endpointsOf(call, url, headers);
  }

  private static Cluster clusterAt(List<Endpoint> nodes, Duration timeout) {
    return nodes.stream()
        .flatMap(node -> node.cluster().stream())
        .findFirst()
        .orElseGet(
            () -> {
              Rpc rpc = new Rpc(nodes, null, Commitment.CONFIRMED, timeout, Pacing.DEFAULT);
              rpc.catchUp(); // Fails if the nodes disagree.
              return rpc.cluster();
            });
  }

  private static Map<Setting, String> settings(Invocation call) {
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    for (Setting setting : Setting.values()) {
      boolean isKey = setting == Setting.KEYPAIR || setting == Setting.FEE_PAYER;
      ResolvedTarget.fromOptionOrVariable(call, setting.option())
          .ifPresent(v -> settings.put(setting, isKey ? KeySource.parse(v).portableText() : v));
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
