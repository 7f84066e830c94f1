package dev.ratectl.shell.commands.setup.profile;

import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The RPC nodes of a profile that is about to be saved. */
record ProfileNodes(Invocation call, List<Endpoint> nodes) {
  private static final Duration CLUSTER_LOOKUP_TIMEOUT = Duration.ofSeconds(3);

  /** Fails if the profile's headers do not fit its nodes. */
  static ProfileNodes of(Invocation call, Profile profile) {
    String url = profile.settings().get(Setting.URL);
    String headers = profile.settings().get(Setting.RPC_HEADER);
    if (url == null && headers != null) {
      throw CommandException.badInput(
          "A profile sends its RPC headers only to its own URL, and this one has none. Add --url, or leave out --rpc-header and RATECTL_RPC_HEADER.");
    }
    return new ProfileNodes(
        call, url == null ? List.of() : ResolvedTarget.endpointsOf(call, url, headers));
  }

  /**
   * Pins the cluster now, because a profile for emergencies may not be used until an incident, and
   * must be pinned by then.
   */
  Profile pin(Profile profile) {
    if (profile.genesisHash() != null) {
      return profile;
    }
    return cluster("The profile will be pinned to the first cluster that it connects to.")
        .map(found -> profile.withGenesisHash(found.genesisHash()))
        .orElse(profile);
  }

  /** The cluster that the nodes serve. If they do not say, a warning ends with this sentence. */
  Optional<Cluster> cluster(String consequence) {
    if (nodes.isEmpty()) {
      return Optional.empty();
    }
    FallibleTask<Cluster> cluster = FallibleTask.run(this::lookUpCluster);
    cluster.failure().ifPresent(cause -> call.console().warn(cause.message() + " " + consequence));
    return cluster.value();
  }

  private Cluster lookUpCluster() {
    Optional<Cluster> named = nodes.stream().flatMap(node -> node.cluster().stream()).findFirst();
    if (named.isPresent()) {
      return named.get();
    }
    Duration timeout = call.find(GlobalOptions.TIMEOUT).orElse(CLUSTER_LOOKUP_TIMEOUT);
    Rpc rpc = new Rpc(nodes, null, Commitment.CONFIRMED, timeout, Pacing.DEFAULT);
    rpc.catchUp(); // Fails if the nodes disagree.
    return rpc.cluster();
  }
}
