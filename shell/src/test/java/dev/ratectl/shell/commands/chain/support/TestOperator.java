package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.shell.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A test operator whose profile points to the shared limiter, in its known state, and to the
 * admin's key.
 */
public record TestOperator(Path home, TestLimiter limiter, Cli cli) {
  public static TestOperator in(Path home) {
    return in(home, TestLimiter.shared());
  }

  public static TestOperator in(Path home, TestLimiter limiter) {
    var operator = new TestOperator(home, limiter, Cli.in(home));
    operator.addProfile("test", "--keypair", operator.keyFile(operator.limiter.admin()));
    return operator;
  }

  public void addProfile(String name, Object... more) {
    cli.run(
            "profile add "
                + name
                + " --url "
                + limiter.chain().url()
                + " --program-id "
                + limiter.program(),
            more)
        .exits(0);
  }

  public Path keyFile(Keypair key) {
    Path file = home.resolve(key.address() + ".json");
    if (!Files.exists(file)) {
      KeyFiles.write(key, file);
    }
    return file;
  }

  public Cli as(Keypair key) {
    return cli.with("RATECTL_KEYPAIR", keyFile(key));
  }

  public Cli through(FaultyProxy... nodes) {
    return cli.with(
        "RATECTL_URL", Stream.of(nodes).map(FaultyProxy::url).collect(Collectors.joining(",")));
  }

  public JsonNode showConfig() {
    return cli.json("chain show");
  }

  public boolean isPaused() {
    return showConfig().get("paused").asBoolean();
  }

  public String newNonce() {
    return cli.json("chain nonce create").get("address").asString();
  }

  /** Asserts that this wallet's next request is denied, and returns the reason. */
  public String denialReason(Keypair client) {
    return as(client).run("client consume -o json").exits(3).json().get("reason").asString();
  }

  /** Uses a separate profile, so that the node may pose as any cluster. */
  public Cli on(FaultyProxy node) {
    cli.run(
            "profile add posed --replace -u "
                + node.url()
                + " --program-id "
                + limiter.program()
                + " -k",
            keyFile(limiter.admin()))
        .exits(0);
    return cli.with("RATECTL_PROFILE", "posed");
  }
}
