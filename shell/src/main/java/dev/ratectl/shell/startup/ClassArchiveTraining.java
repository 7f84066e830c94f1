package dev.ratectl.shell.startup;

import de.bwaldvogel.mongo.MongoServer;
import de.bwaldvogel.mongo.backend.memory.MemoryBackend;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.file.StoredRuleSetCodec;
import dev.ratectl.shell.Ratectl;
import dev.ratectl.shell.framework.output.SessionStreams;
import dev.ratectl.shell.framework.spec.ExitCode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs the commands that must start fast, so that {@code make-archive} can record which classes
 * they load. They get their own home folder and variables, and connect only to servers inside this
 * process.
 */
final class ClassArchiveTraining {
  private static final String RULES =
      """
      allow: [10.0.0.0/8]
      rules:
        - { name: login, target: ip, endpoint: /login, methods: [POST], limit: 5, window: 1m }
        - { name: api, target: user, algorithm: token_bucket, limit: 600, window: 1m, burst: 50 }
      """;

  private static final String LOG =
      "192.0.2.1 - - [01/Mar/2024:12:00:00 +0000] \"POST /login HTTP/1.1\" 200 5 \"-\" \"curl\"\n";

  private final Map<String, String> variables;

  private ClassArchiveTraining(Map<String, String> variables) {
    this.variables = variables;
  }

  /** The only argument is a folder for temporary files. */
  public static void main(String[] args) throws IOException {
    train(Files.createDirectories(Path.of(args[0])));
    Ratectl.main(new String[] {"--version"});
  }

  /** Throws if a command does not end with the expected exit code. */
  static void train(Path home) throws IOException {
    MongoServer mongo = new MongoServer(new MemoryBackend());
    try (TrainingRpcStub node = new TrainingRpcStub()) {
      mongo.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1, 1);
      new ClassArchiveTraining(Map.of("HOME", home.toString(), "RATECTL_HOME", home.toString()))
          .train(home, authority(node.address()), authority(mongo.getLocalAddress()));
    } finally {
      mongo.shutdownNow();
    }
  }

  private static String authority(InetSocketAddress address) {
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  private void train(Path home, String node, String mongo) throws IOException {
    String key = home.resolve("key.json").toString();
    String rules = Files.writeString(home.resolve("rules.yaml"), RULES).toString();
    String log = Files.writeString(home.resolve("access.log"), LOG.repeat(6)).toString();
    StoredRuleSetCodec.read(StoredRuleSetCodec.write(RuleFile.parse(RULES, "rules").rules()));
    run(ExitCode.DONE, "wallet new", key);
    // The stub node is not a Redis server, but the Redis client loads nearly all of its classes
    // before it finds that out.
    run(
        ExitCode.DONE,
        "profile add training --url http://%s --redis redis://%s --mongo mongodb://%s --program-id %s -k"
            .formatted(node, node, mongo, Keypair.generate()),
        key);
    run(ExitCode.DONE, "profile use training");
    run(ExitCode.DONE, "help");
    for (String output : List.of(" -o text", " -o json")) {
      run(ExitCode.DONE, "pause" + output);
      run(ExitCode.DONE, "pause --reason training" + output);
      run(ExitCode.DONE, "rules list" + output);
      run(ExitCode.DONE, "rules validate" + output, rules);
      run(ExitCode.DONE, "rules replay" + output + " --file", rules, log);
      run(ExitCode.FAILED, "pause --plane all" + output);
      run(ExitCode.FAILED, "caller block --ip 192.0.2.1" + output);
      run(ExitCode.FAILED, "client block " + Keypair.generate() + output);
      run(ExitCode.FAILED, "status" + output);
    }
  }

  private void run(ExitCode expected, String line, String... paths) {
    List<String> words = Stream.concat(Stream.of(line.split(" ")), Stream.of(paths)).toList();
    StringWriter output = new StringWriter();
    PrintWriter writer = new PrintWriter(output);
    SessionStreams streams = SessionStreams.withoutInput(writer, writer);
    ExitCode code = Ratectl.run(words, variables, streams);
    if (code != expected) {
      throw new IllegalStateException(
          "`" + line + "` exited with code " + code.number() + ": " + output);
    }
  }
}
