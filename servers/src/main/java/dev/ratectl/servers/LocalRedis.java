package dev.ratectl.servers;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import redis.embedded.core.ExecutableProvider;
import redis.embedded.error.OsArchitectureNotFound;
import redis.embedded.error.UnknownOSName;

/** A real Redis that keeps its data in a folder. */
public final class LocalRedis {
  private LocalRedis() {}

  /** Starts the bundled Redis 6.2, or {@code redis-server} from PATH where that cannot run. */
  public static LocalServer start(Path folder, int port, String... options) {
    Path program = bundled();
    return runs(program)
        ? start(program, folder, port, options)
        : startInstalled(folder, port, options);
  }

  /** Starts {@code redis-server} from PATH. Options are words such as {@code --maxmemory 1mb}. */
  public static LocalServer startInstalled(Path folder, int port, String... options) {
    return start(
        ExternalPrograms.require("redis-server", "install Redis 6.2 or newer"),
        folder,
        port,
        options);
  }

  /** Starts a program from PATH that takes Redis's options, such as {@code valkey-server}. */
  public static LocalServer startProgram(String program, Path folder, int port) {
    return start(ExternalPrograms.require(program, "run scripts/install-tools"), folder, port);
  }

  private static LocalServer start(Path program, Path folder, int port, String... options) {
    ServerLauncher launcher = new ServerLauncher("Redis", "redis", port, folder);
    List<String> words = new ArrayList<>(List.of(program.toString()));
    words.addAll(List.of("--dir", launcher.folder().toString(), "--set-proc-title", "no"));
    words.addAll(List.of("--bind", Ports.LOOPBACK, "--port", Integer.toString(port)));
    words.addAll(List.of("--appendonly", "yes", "--save", ""));
    words.addAll(List.of(options));
    return launcher.start(new ProcessBuilder(words), () -> hasLoaded(port));
  }

  private static Path bundled() {
    Path entry =
        InstallCache.createIfAbsent(
            InstallCache.root().resolve("embedded-redis-1.4.4"), LocalRedis::unpack);
    return entry.resolve("redis-server");
  }

  private static void unpack(Path folder) throws IOException {
    try {
      Path program = ExecutableProvider.newJarResourceProvider(folder.toFile()).get().toPath();
      Files.move(program, folder.resolve("redis-server"));
    } catch (OsArchitectureNotFound | UnknownOSName noneForThisMachine) {
      // The cache entry stays empty, and the installed Redis is used.
    }
  }

  private static boolean runs(Path program) {
    return ExternalPrograms.run(new ProcessBuilder(program.toString(), "--version")).exitCode()
        == 0;
  }

  /** Any reply except LOADING means that Redis is ready. A Redis with a password replies NOAUTH. */
  private static boolean hasLoaded(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(2_000);
      socket.getOutputStream().write("PING\r\n".getBytes(US_ASCII));
      String answer = new String(socket.getInputStream().readNBytes(5), US_ASCII);
      return !answer.isEmpty() && !answer.equals("-LOAD");
    } catch (IOException notYet) {
      return false;
    }
  }
}
