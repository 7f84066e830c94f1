package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.LocalSolana;
import dev.ratectl.servers.Ports;
import dev.ratectl.shell.framework.settings.Setting;
import java.nio.file.Path;
import java.util.Locale;

/** One of the sandbox's three servers. */
enum SandboxServer {
  SOLANA("Solana", Setting.URL),
  REDIS("Redis", Setting.REDIS),
  MONGO("MongoDB", Setting.MONGO);

  /** Which Solana node the sandbox runs. */
  enum NodeType {
    LITESVM,
    VALIDATOR
  }

  private final String title;
  private final Setting setting;

  SandboxServer(String title, Setting setting) {
    this.title = title;
    this.setting = setting;
  }

  String title() {
    return title;
  }

  Setting setting() {
    return setting;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Starts the server. It reuses its previous port if that is free, so that existing clients keep
   * working.
   */
  LocalServer start(Path sandbox, NodeType node, int previousPort) {
    int portCount =
        this != SOLANA
            ? 1
            : node == NodeType.LITESVM ? LocalSolana.LITESVM_PORTS : LocalSolana.VALIDATOR_PORTS;
    int port =
        previousPort > 0 && Ports.areFree(previousPort, portCount)
            ? previousPort
            : Ports.free(portCount);
    return switch (this) {
      case REDIS -> LocalRedis.start(sandbox.resolve("redis"), port);
      case MONGO -> LocalMongo.start(sandbox.resolve("mongo"), port);
      case SOLANA ->
          node == NodeType.LITESVM
              ? LocalSolana.start(sandbox.resolve("litesvm"), port)
              : LocalSolana.startValidator(sandbox.resolve("validator"), port);
    };
  }
}
