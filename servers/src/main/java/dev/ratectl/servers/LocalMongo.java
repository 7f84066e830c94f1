package dev.ratectl.servers;

import de.bwaldvogel.mongo.MongoServer;
import de.bwaldvogel.mongo.backend.h2.H2Backend;
import de.bwaldvogel.mongo.bson.Document;
import io.netty.channel.Channel;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A server that speaks MongoDB's wire protocol and keeps its data in an H2 file. */
public final class LocalMongo {
  private LocalMongo() {}

  public static LocalServer start(Path folder, int port) {
    ServerLauncher launcher = new ServerLauncher("MongoDB", "mongodb", port, folder);
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xms16m",
            LocalMongo.class.getName(),
            launcher.folder().toString(),
            Integer.toString(port));
    command.environment().put("CLASSPATH", absoluteClassPath());
    return launcher.start(command, () -> Ports.accepts(port));
  }

  /** Starts the real {@code mongod} from PATH. Options are words such as {@code --auth}. */
  public static LocalServer startInstalled(Path folder, int port, String... options) {
    ServerLauncher launcher = new ServerLauncher("MongoDB", "mongodb", port, folder);
    Path program = ExternalPrograms.require("mongod", "run scripts/install-tools");
    List<String> words = new ArrayList<>(List.of(program.toString()));
    words.addAll(List.of("--dbpath", launcher.folder().toString(), "--nounixsocket"));
    words.addAll(List.of("--bind_ip", Ports.LOOPBACK, "--port", Integer.toString(port)));
    words.addAll(List.of("--enableFreeMonitoring", "off", "--wiredTigerCacheSizeGB", "0.25"));
    words.addAll(List.of(options));
    return launcher.start(new ProcessBuilder(words), () -> Ports.accepts(port));
  }

  /** The entry point of the server process. The arguments are its folder and its port. */
  public static void main(String[] args) {
    MongoServer server = new MongoServer(new DurableBackend(Path.of(args[0], "data.mv")));
    server.bind(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(args[1])), 1, 2);
    Runtime.getRuntime().addShutdownHook(new Thread(server::shutdownNow));
  }

  private static String absoluteClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** H2 commits on a timer, so a crash could lose a write that was already acknowledged. */
  private static final class DurableBackend extends H2Backend {
    DurableBackend(Path file) {
      super(file.toString());
    }

    @Override
    public synchronized Document handleCommand(
        Channel channel, String database, String command, Document query) {
      try {
        return super.handleCommand(channel, database, command, query);
      } finally {
        if (getMvStore().hasUnsavedChanges()) {
          commit();
        }
      }
    }
  }
}
