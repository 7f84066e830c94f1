package dev.ratectl.shell;

import dev.ratectl.servers.InstallCache;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import tools.jackson.databind.JsonNode;

/** One real sandbox for the tests of a JVM. A test leaves it unpaused, with its admin unchanged. */
public final class SharedSandbox {
  public static final Path HOME = newHome();
  public static final Cli CLI = Cli.in(HOME);
  private static final JsonNode UP = up();

  private SharedSandbox() {}

  /** A field of {@code sandbox up}, such as {@code rpcUrl}. */
  public static String get(String field) {
    return UP.get(field).asString();
  }

  /**
   * A CLI with another home and no profile, whose variables point at the sandbox's servers and key.
   */
  public static Cli seenFrom(Path home) {
    return Cli.in(home)
        .with("RATECTL_URL", get("rpcUrl"))
        .with("RATECTL_PROGRAM_ID", get("programId"))
        .with("RATECTL_KEYPAIR", get("keypair"))
        .with("RATECTL_REDIS", get("redisUri"))
        .with("RATECTL_MONGO", get("mongoUri"));
  }

  private static JsonNode up() {
    Runtime.getRuntime().addShutdownHook(new Thread(SharedSandbox::discard));
    return CLI.json("sandbox up");
  }

  private static Path newHome() {
    try {
      return Files.createTempDirectory("ratectl-test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void discard() {
    CLI.run("sandbox down");
    try {
      InstallCache.deleteTree(HOME);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
