package dev.ratectl.shell.commands.setup.sandbox;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ratectl.servers.InstallCache;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.LocalSolana;
import dev.ratectl.shell.commands.setup.sandbox.SandboxServer.NodeType;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Starts, stops and resets the sandbox of one ratectl home. */
public final class Sandbox {
  /** The options for {@code up}. Anything that they leave out stays as it was. */
  public record UpOptions(Optional<NodeType> node, Map<SandboxServer, String> external) {
    /** Reads only the command line, because a variable or a profile may point to production. */
    public static UpOptions of(Invocation call, Optional<NodeType> node) {
      Map<SandboxServer, String> external = new EnumMap<>(SandboxServer.class);
      for (SandboxServer server : SandboxServer.values()) {
        call.find(server.setting().option()).ifPresent(uri -> external.put(server, uri));
      }
      external.values().forEach(LoopbackGuard::hosts);
      if (node.isPresent() && external.containsKey(SandboxServer.SOLANA)) {
        throw CommandException.badInput(
            "--node starts a new node, and --url uses a running one. Give only one of them.");
      }
      return new UpOptions(node, external);
    }
  }

  private final Invocation call;
  private final RatectlHome home;
  private final Path folder;

  public Sandbox(Invocation call) {
    this.call = call;
    this.home = new RatectlHome(call.session().variables());
    this.folder = home.sandbox();
  }

  public Path folder() {
    return folder;
  }

  Path keypair() {
    return folder.resolve("admin.json");
  }

  SandboxState state() {
    return SandboxState.read(folder);
  }

  /**
   * Starts the servers that are not running, and deploys what is missing. Returns whether anything
   * changed.
   */
  public boolean up(UpOptions options) {
    return withLock(() -> start(state(), options));
  }

  /** Returns whether anything was running. */
  boolean down() {
    return withLock(() -> stop(state()));
  }

  /**
   * Deletes all data. A sandbox that was running is restarted, using only servers that it manages.
   */
  boolean reset() {
    return withLock(
        () -> {
          SandboxState state = readStateOrEmpty();
          boolean wasRunning = stop(state);
          try {
            InstallCache.deleteTree(folder);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          if (wasRunning) {
            start(SandboxState.empty(folder), new UpOptions(Optional.of(state.node()), Map.of()));
          } else {
            ProfileStore.of(call).remove(Profile.SANDBOX);
          }
          return wasRunning;
        });
  }

  static boolean isRunning(SandboxState state, SandboxServer server) {
    return state
        .external(server)
        .map(uri -> LoopbackGuard.hosts(uri).stream().anyMatch(Sandbox::acceptsConnections))
        .orElseGet(() -> state.managed(server).filter(LocalServer::isRunning).isPresent());
  }

  private boolean start(SandboxState state, UpOptions options) {
    boolean changed = applyOptions(state, options);
    List<CompletableFuture<Void>> starts = new ArrayList<>();
    for (SandboxServer server : SandboxServer.values()) {
      if (state.external(server).isEmpty() && !isRunning(state, server)) {
        announceStart(server, state.node());
        int port = state.managed(server).map(LocalServer::port).orElse(0);
        starts.add(
            CompletableFuture.runAsync(
                () -> state.recordStarted(server, server.start(folder, state.node(), port)),
                work -> new Thread(work).start()));
      }
    }
    // Wait until every server is recorded, even after Ctrl-C. Otherwise `down` could not find it.
    try {
      CompletableFuture.allOf(starts.toArray(CompletableFuture<?>[]::new)).join();
    } catch (CompletionException e) {
      throw CommandException.of(Objects.requireNonNull(e.getCause()));
    }
    String url = state.uri(SandboxServer.SOLANA).orElseThrow();
    ChainBootstrap bootstrap = ChainBootstrap.run(call, url, keypair());
    writeProfile(state, bootstrap);
    return changed || bootstrap.changed() || !starts.isEmpty();
  }

  /** Records a change of servers, and stops the servers that are replaced. */
  private static boolean applyOptions(SandboxState state, UpOptions options) {
    options.external().forEach(Sandbox::requireReachable);
    boolean changed = false;
    for (SandboxServer server : SandboxServer.values()) {
      String uri = options.external().get(server);
      if (uri != null && !state.uri(server).equals(Optional.of(uri))) {
        state.managed(server).ifPresent(LocalServer::close);
        state.useExternal(server, uri);
        changed = true;
      }
    }
    NodeType node = options.node().orElse(state.node());
    if (options.node().isPresent()
        && (node != state.node() || state.managed(SandboxServer.SOLANA).isEmpty())) {
      if (node == NodeType.VALIDATOR) {
        LocalSolana.requireValidator();
      }
      state.managed(SandboxServer.SOLANA).ifPresent(LocalServer::close);
      state.useNode(node);
    }
    for (SandboxServer server : SandboxServer.values()) {
      state.external(server).ifPresent(uri -> requireReachable(server, uri));
    }
    return changed;
  }

  private void announceStart(SandboxServer server, NodeType node) {
    call.console().progress("Starting the sandbox's servers");
    if (server == SandboxServer.SOLANA && node == NodeType.VALIDATOR) {
      call.console()
          .warn(
              "solana-test-validator exposes its RPC and faucet ports to the network, not"
                  + " only on loopback.");
    } else if (server == SandboxServer.SOLANA && !LocalSolana.isInstalled()) {
      call.console().note("Installing LiteSVM with npm. This happens once.");
    }
  }

  private void writeProfile(SandboxState state, ChainBootstrap bootstrap) {
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    for (SandboxServer server : SandboxServer.values()) {
      settings.put(server.setting(), state.uri(server).orElseThrow());
    }
    settings.put(Setting.KEYPAIR, keypair().toString());
    settings.put(Setting.PROGRAM_ID, bootstrap.programs().rateLimiter().toString());
    settings.put(Setting.LIMITER_PROGRAM_ID, bootstrap.programs().ownerLimiter().toString());
    ProfileStore profiles = ProfileStore.of(call);
    profiles.write(new Profile(Profile.SANDBOX, settings, false, bootstrap.genesisHash()));
    if (FallibleTask.run(profiles::current).value().filter(Optional::isEmpty).isPresent()) {
      profiles.useIfNoneIsCurrent(Profile.SANDBOX);
    }
  }

  private static boolean stop(SandboxState state) {
    List<LocalServer> running = new ArrayList<>();
    for (SandboxServer server : SandboxServer.values()) {
      state.managed(server).filter(LocalServer::isRunning).ifPresent(running::add);
    }
    running.forEach(LocalServer::close);
    return !running.isEmpty();
  }

  private SandboxState readStateOrEmpty() {
    try {
      return state();
    } catch (CommandException damaged) {
      call.console()
          .warn(
              "The sandbox's state file is damaged, so any servers that it started keep running.");
      return SandboxState.empty(folder);
    }
  }

  /**
   * The lock file is next to the folder and not in it, because {@link #reset} deletes the folder.
   */
  private boolean withLock(Supplier<Boolean> work) {
    try {
      Files.createDirectories(folder);
      try (FileChannel lock =
          FileChannel.open(folder.resolveSibling("sandbox.lock"), CREATE, WRITE)) {
        call.console().progress("Waiting for another sandbox command");
        lock.lock();
        call.console().progress("Working");
        return work.get();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void requireReachable(SandboxServer server, String uri) {
    if (LoopbackGuard.hosts(uri).stream().noneMatch(Sandbox::acceptsConnections)) {
      throw CommandException.failed(
          "unreachable",
          server.title()
              + " at "
              + SecretMasker.hideInUris(uri)
              + " is unreachable. Start it, or run `sandbox reset` to use the sandbox's own server.");
    }
  }

  private static boolean acceptsConnections(InetSocketAddress host) {
    try (Socket socket = new Socket(InetAddress.getByName(host.getHostString()), host.getPort())) {
      return true;
    } catch (IOException refused) {
      return false;
    }
  }
}
