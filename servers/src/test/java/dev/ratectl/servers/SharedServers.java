package dev.ratectl.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * One server of each kind for all the tests of a JVM, started on first use and gone at exit. Tests
 * keep apart by namespace or program id. A {@code RATECTL_TEST_*} variable names an outside server.
 */
public final class SharedServers {
  private static final Map<String, String> URIS = new ConcurrentHashMap<>();

  private SharedServers() {}

  public static String redisUri() {
    return shared("RATECTL_TEST_REDIS_URI", folder -> LocalRedis.start(folder, Ports.free()));
  }

  public static String mongoUri() {
    return shared("RATECTL_TEST_MONGO_URI", folder -> LocalMongo.start(folder, Ports.free()));
  }

  public static String rpcUrl() {
    return shared(
        "RATECTL_TEST_RPC_URL",
        folder -> LocalSolana.start(folder, Ports.free(LocalSolana.LITESVM_PORTS)));
  }

  /** Starts a server in a temporary folder, and removes both when this JVM ends. */
  public static LocalServer untilExit(Function<Path, LocalServer> start) {
    try {
      LocalServer server = start.apply(Files.createTempDirectory("ratectl-test"));
      Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(server)));
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String shared(String variable, Function<Path, LocalServer> start) {
    String outside = System.getenv(variable);
    return outside != null && !outside.isEmpty()
        ? outside
        : URIS.computeIfAbsent(variable, unused -> untilExit(start).uri());
  }

  private static void discard(LocalServer server) {
    server.kill();
    try {
      InstallCache.deleteTree(server.folder());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
