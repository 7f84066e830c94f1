package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.servers.LocalServer;
import dev.ratectl.shell.commands.setup.sandbox.SandboxServer.NodeType;
import dev.ratectl.shell.framework.settings.KeyValueFile;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The sandbox's state file, which lists the servers that it started and the external servers that
 * it was given.
 */
final class SandboxState {
  private final KeyValueFile file;
  private final Map<SandboxServer, LocalServer> managed = new EnumMap<>(SandboxServer.class);
  private final Map<SandboxServer, String> external = new EnumMap<>(SandboxServer.class);
  private NodeType node = NodeType.LITESVM;

  private SandboxState(Path folder) {
    file = new KeyValueFile(folder.resolve("state"), "run `sandbox reset`, which deletes its data");
  }

  static SandboxState empty(Path folder) {
    return new SandboxState(folder);
  }

  static SandboxState read(Path folder) {
    SandboxState state = new SandboxState(folder);
    if (Files.exists(state.file.path())) {
      try {
        state.load(state.file.read());
      } catch (IllegalArgumentException e) {
        throw state.file.damaged("a value cannot be read");
      }
    }
    return state;
  }

  synchronized boolean isEmpty() {
    return managed.isEmpty() && external.isEmpty();
  }

  synchronized NodeType node() {
    return node;
  }

  /** The server of this kind that the sandbox started. It may have stopped since. */
  synchronized Optional<LocalServer> managed(SandboxServer kind) {
    return Optional.ofNullable(managed.get(kind));
  }

  synchronized Optional<String> external(SandboxServer kind) {
    return Optional.ofNullable(external.get(kind));
  }

  synchronized Optional<String> uri(SandboxServer kind) {
    return external(kind).or(() -> managed(kind).map(LocalServer::uri));
  }

  synchronized void recordStarted(SandboxServer kind, LocalServer server) {
    managed.put(kind, server);
    try {
      save();
    } catch (UncheckedIOException e) {
      // `sandbox down` could not find a server that is not in the file.
      managed.remove(kind);
      server.close();
      throw e;
    }
  }

  synchronized void useExternal(SandboxServer kind, String uri) {
    managed.remove(kind);
    external.put(kind, uri);
    save();
  }

  synchronized void useNode(NodeType chosen) {
    node = chosen;
    external.remove(SandboxServer.SOLANA);
    save();
  }

  private void load(Map<String, String> values) {
    node = NodeType.valueOf(values.getOrDefault("node", "").toUpperCase(Locale.ROOT));
    for (SandboxServer kind : SandboxServer.values()) {
      String uri = values.get(kind.key());
      String pid = values.get(kind.key() + "-pid");
      if (uri == null) {
        continue;
      }
      LoopbackGuard.hosts(uri);
      if (pid == null) {
        external.put(kind, uri);
        continue;
      }
      // An empty or short folder would match the command line of any process.
      Path folder = Path.of(values.getOrDefault(kind.key() + "-folder", ""));
      if (folder.getNameCount() < 2 || !folder.resolveSibling("").endsWith("sandbox")) {
        throw new IllegalArgumentException();
      }
      managed.put(
          kind, new LocalServer(uri, URI.create(uri).getPort(), Long.parseLong(pid), folder));
    }
  }

  private void save() {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("node", node.name().toLowerCase(Locale.ROOT));
    external.forEach((kind, uri) -> values.put(kind.key(), uri));
    managed.forEach(
        (kind, server) -> {
          values.put(kind.key(), server.uri());
          values.put(kind.key() + "-pid", Long.toString(server.pid()));
          values.put(kind.key() + "-folder", server.folder().toString());
        });
    file.write(values);
  }
}
