package dev.ratectl.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Starts topologies of the installed Redis on loopback. They stop when the test JVM exits. */
public final class InstalledRedis {
  private InstalledRedis() {}

  public static LocalServer single(String... options) {
    return SharedServers.untilExit(
        folder -> LocalRedis.startInstalled(folder, Ports.free(), options));
  }

  /** Starts another server that scripts/install-tools installs, such as {@code valkey-server}. */
  public static LocalServer named(String program) {
    return SharedServers.untilExit(
        folder -> LocalRedis.startProgram(program, folder, Ports.free()));
  }

  /** Returns three primaries followed by their three replicas, all in sync. */
  public static List<LocalServer> cluster() {
    List<LocalServer> nodes = Stream.generate(InstalledRedis::clusterNode).limit(6).toList();
    List<String> create = new ArrayList<>(List.of("redis-cli", "--cluster", "create"));
    nodes.forEach(node -> create.add(Ports.LOOPBACK + ":" + node.port()));
    create.addAll(List.of("--cluster-replicas", "1", "--cluster-yes"));
    run(create);
    EngineFixtures.eventually()
        .until(
            () ->
                nodes.stream()
                    .allMatch(n -> redisCli(n.port(), "cluster info").contains("state:ok")));
    nodes.subList(3, 6).forEach(InstalledRedis::awaitReplication);
    return nodes;
  }

  public static void awaitReplication(LocalServer replica) {
    EngineFixtures.eventually()
        .until(
            () -> redisCli(replica.port(), "info replication").contains("master_link_status:up"));
  }

  /** Waits until a primary's replica has received everything written so far. */
  public static void awaitReplicaCatchUp(LocalServer primary) {
    long written = offset(primary, "master_repl_offset:");
    EngineFixtures.eventually().until(() -> offset(primary, "state=online,offset=") >= written);
  }

  private static long offset(LocalServer primary, String label) {
    Matcher field =
        Pattern.compile(label + "(\\d+)").matcher(redisCli(primary.port(), "info replication"));
    return field.find() ? Long.parseLong(field.group(1)) : -1;
  }

  /** Sends a command with redis-cli. Its arguments must not contain spaces. */
  public static String redisCli(int port, String command) {
    return run(
        List.of(("redis-cli -h " + Ports.LOOPBACK + " -p " + port + " " + command).split(" ")));
  }

  /** Runs a tool that must succeed, and returns what it printed. */
  public static String run(List<String> words) {
    try {
      Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.onExit().join().exitValue()).as(output).isZero();
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static LocalServer clusterNode() {
    return single(
        ("--cluster-enabled yes --cluster-node-timeout 3000 --repl-diskless-sync-delay 0"
                + " --cluster-require-full-coverage no --cluster-port "
                + Ports.free())
            .split(" "));
  }

  public static void writeSelfSignedCertificate(String subjectAltName, Path cert, Path key) {
    String command =
        "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test"
            + " -addext subjectAltName=%s -out %s -keyout %s";
    run(List.of(command.formatted(subjectAltName, cert, key).split(" ")));
  }
}
