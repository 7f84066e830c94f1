package dev.ratectl.shell.sandbox;

import dev.ratectl.servers.LocalServer;
import dev.ratectl.shell.sandbox.Part.Node;
import dev.ratectl.shell.settings.KeyValueFile;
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
  private final Map<Part, LocalServer> own = new EnumMap<>(Part.class);
  private final Map<Part, String> outside = new EnumMap<>(Part.class);
  private Node node = Node.LITESVM;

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
    return own.isEmpty() && outside.isEmpty();
  }

  synchronized Node node() {
    return node;
  }

  /** The server of this kind that the sandbox started. It may have stopped since. */
  synchronized Optional<LocalServer> own(Part part) {
    return Optional.ofNullable(own.get(part));
  }

  synchronized Optional<String> outside(Part part) {
    return Optional.ofNullable(outside.get(part));
  }

  synchronized Optional<String> uri(Part part) {
    return outside(part).or(() -> own(part).map(LocalServer::uri));
  }

  synchronized void started(Part part, LocalServer server) {
    own.put(part, server);
    save();
  }

  synchronized void useOutside(Part part, String uri) {
    own.remove(part);
    outside.put(part, uri);
    save();
  }

  synchronized void useNode(Node chosen) {
    node = chosen;
    outside.remove(Part.SOLANA);
    save();
  }

  private void load(Map<String, String> values) {
    node = Node.valueOf(values.getOrDefault("node", "").toUpperCase(Locale.ROOT));
    for (Part part : Part.values()) {
      String uri = values.get(part.key());
      String pid = values.get(part.key() + "-pid");
      if (uri == null) {
        continue;
      }
      Loopback.hosts(uri);
      if (pid == null) {
        outside.put(part, uri);
        continue;
      }
      // An empty or short folder would match the command line of any process.
      Path folder = Path.of(values.getOrDefault(part.key() + "-folder", ""));
      if (folder.getNameCount() < 2 || !folder.resolveSibling("").endsWith("sandbox")) {
        throw new IllegalArgumentException();
      }
      own.put(part, new LocalServer(uri, URI.create(uri).getPort(), Long.parseLong(pid), folder));
    }
  }

  private void save() {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("node", node.name().toLowerCase(Locale.ROOT));
    outside.forEach((part, uri) -> values.put(part.key(), uri));
    own.forEach(
        (part, server) -> {
          values.put(part.key(), server.uri());
          values.put(part.key() + "-pid", Long.toString(server.pid()));
          values.put(part.key() + "-folder", server.folder().toString());
        });
    file.write(values);
  }
}
