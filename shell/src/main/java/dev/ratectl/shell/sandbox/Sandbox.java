package dev.ratectl.shell.sandbox;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.ratectl.servers.Cache;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.LocalSolana;
import dev.ratectl.shell.command.Attempt;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.sandbox.Part.Node;
import dev.ratectl.shell.settings.Home;
import dev.ratectl.shell.settings.Profile;
import dev.ratectl.shell.settings.Profiles;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.terminal.Secrets;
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
final class Sandbox {
  /** The options for {@code up}. Anything that they leave out stays as it was. */
  record Wishes(Optional<Node> node, Map<Part, String> outside) {
    /** Reads only the command line, because a variable or a profile may point to production. */
    static Wishes of(Invocation call, Optional<Node> node) {
      Map<Part, String> outside = new EnumMap<>(Part.class);
      for (Part part : Part.values()) {
        call.find(part.setting().option()).ifPresent(uri -> outside.put(part, uri));
      }
      outside.values().forEach(Loopback::hosts);
      if (node.isPresent() && outside.containsKey(Part.SOLANA)) {
        throw Failure.badInput(
            "--node starts a new node, and --url uses a running one. Give only one of them.");
      }
      return new Wishes(node, outside);
    }
  }

  private final Invocation call;
  private final Home home;
  private final Path folder;

  Sandbox(Invocation call) {
    this.call = call;
    this.home = new Home(call.session().variables());
    this.folder = home.sandbox();
  }

  Path folder() {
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
  boolean up(Wishes wishes) {
    return locked(() -> start(state(), wishes));
  }

  /** Returns whether anything was running. */
  boolean down() {
    return locked(() -> stop(state()));
  }

  /**
   * Deletes all data. A sandbox that was running is restarted, using only servers that it manages.
   */
  boolean reset() {
    return locked(
        () -> {
          SandboxState state = readOrForget();
          boolean wasRunning = stop(state);
          try {
            Cache.deleteTree(folder);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          if (wasRunning) {
            start(SandboxState.empty(folder), new Wishes(Optional.of(state.node()), Map.of()));
          } else {
            new Profiles(home).remove(Profile.SANDBOX);
          }
          return wasRunning;
        });
  }

  static boolean isRunning(SandboxState state, Part part) {
    return state
        .outside(part)
        .map(uri -> Loopback.hosts(uri).stream().anyMatch(Sandbox::accepts))
        .orElseGet(() -> state.own(part).filter(LocalServer::isRunning).isPresent());
  }

  private boolean start(SandboxState state, Wishes wishes) {
    boolean changed = adopt(state, wishes);
    List<CompletableFuture<Void>> starts = new ArrayList<>();
    for (Part part : Part.values()) {
      if (state.outside(part).isEmpty() && !isRunning(state, part)) {
        announceStart(part, state.node());
        int port = state.own(part).map(LocalServer::port).orElse(0);
        starts.add(
            CompletableFuture.runAsync(
                () -> state.started(part, part.start(folder, state.node(), port)),
                work -> new Thread(work).start()));
      }
    }
    // Wait until every server is recorded, even after Ctrl-C. Otherwise `down` could not find it.
    try {
      CompletableFuture.allOf(starts.toArray(CompletableFuture<?>[]::new)).join();
    } catch (CompletionException e) {
      throw Failure.of(Objects.requireNonNull(e.getCause()));
    }
    String url = state.uri(Part.SOLANA).orElseThrow();
    Genesis genesis = Genesis.establish(call, url, keypair());
    writeProfile(state, genesis);
    return changed || genesis.changed() || !starts.isEmpty();
  }

  /** Records a change of servers, and stops the servers that are replaced. */
  private static boolean adopt(SandboxState state, Wishes wishes) {
    wishes.outside().forEach(Sandbox::requireAnswer);
    boolean changed = false;
    for (Part part : Part.values()) {
      String uri = wishes.outside().get(part);
      if (uri != null && !state.uri(part).equals(Optional.of(uri))) {
        state.own(part).ifPresent(LocalServer::close);
        state.useOutside(part, uri);
        changed = true;
      }
    }
    Node node = wishes.node().orElse(state.node());
    if (wishes.node().isPresent() && (node != state.node() || state.own(Part.SOLANA).isEmpty())) {
      if (node == Node.VALIDATOR) {
        LocalSolana.requireValidator();
      }
      state.own(Part.SOLANA).ifPresent(LocalServer::close);
      state.useNode(node);
    }
    for (Part part : Part.values()) {
      state.outside(part).ifPresent(uri -> requireAnswer(part, uri));
    }
    return changed;
  }

  private void announceStart(Part part, Node node) {
    call.console().progress("Starting the sandbox's servers");
    if (part == Part.SOLANA && node == Node.VALIDATOR) {
      call.console()
          .warn(
              "solana-test-validator exposes its RPC and faucet ports to the network, not"
                  + " only on loopback.");
    } else if (part == Part.SOLANA && !LocalSolana.isInstalled()) {
      call.console().note("Installing LiteSVM with npm. This happens once.");
    }
  }

  private void writeProfile(SandboxState state, Genesis genesis) {
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    for (Part part : Part.values()) {
      settings.put(part.setting(), state.uri(part).orElseThrow());
    }
    settings.put(Setting.KEYPAIR, keypair().toString());
    settings.put(Setting.PROGRAM_ID, genesis.programs().rateLimiter().toString());
    settings.put(Setting.LIMITER_PROGRAM_ID, genesis.programs().ownerLimiter().toString());
    Profiles profiles = new Profiles(home);
    profiles.write(new Profile(Profile.SANDBOX, settings, false, genesis.hash()));
    if (Attempt.now(profiles::current).value().filter(Optional::isEmpty).isPresent()) {
      profiles.use(Profile.SANDBOX);
    }
  }

  private static boolean stop(SandboxState state) {
    List<LocalServer> running = new ArrayList<>();
    for (Part part : Part.values()) {
      state.own(part).filter(LocalServer::isRunning).ifPresent(running::add);
    }
    running.forEach(LocalServer::close);
    return !running.isEmpty();
  }

  private SandboxState readOrForget() {
    try {
      return state();
    } catch (Failure damaged) {
      call.console()
          .warn(
              "The sandbox's state file is damaged, so any servers that it started keep running.");
      return SandboxState.empty(folder);
    }
  }

  /**
   * The lock file is next to the folder and not in it, because {@link #reset} deletes the folder.
   */
  private boolean locked(Supplier<Boolean> work) {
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

  private static void requireAnswer(Part part, String uri) {
    if (Loopback.hosts(uri).stream().noneMatch(Sandbox::accepts)) {
      throw Failure.failed(
          "unreachable",
          part.title()
              + " at "
              + Secrets.hideInUris(uri)
              + " is unreachable. Start it, or run `sandbox reset` to use the sandbox's own server.");
    }
  }

  private static boolean accepts(InetSocketAddress host) {
    try (Socket socket = new Socket(InetAddress.getByName(host.getHostString()), host.getPort())) {
      return true;
    } catch (IOException refused) {
      return false;
    }
  }
}
