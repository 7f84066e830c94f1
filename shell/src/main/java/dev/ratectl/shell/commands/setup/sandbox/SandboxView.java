package dev.ratectl.shell.commands.setup.sandbox;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The addresses of the sandbox's servers, and which of them are down. */
public record SandboxView(
    boolean running,
    boolean changed,
    String node,
    String rpcUrl,
    String wsUrl,
    String redisUri,
    String mongoUri,
    String programId,
    String limiterProgramId,
    Path keypair,
    List<SandboxServer> down,
    @JsonIgnore String headline)
    implements CommandResult {

  public static SandboxView of(Sandbox sandbox, boolean changed, String headline) {
    SandboxState state = sandbox.state();
    if (!Files.exists(sandbox.keypair())
        || Arrays.stream(SandboxServer.values()).anyMatch(server -> state.uri(server).isEmpty())) {
      throw CommandException.failed(
          "sandbox_down", "There is no sandbox yet: `sandbox up` creates one.");
    }
    List<SandboxServer> down =
        Arrays.stream(SandboxServer.values())
            .filter(server -> !Sandbox.isRunning(state, server))
            .toList();
    ChainBootstrap.Programs programs =
        ChainBootstrap.Programs.of(KeyFiles.read(sandbox.keypair()).address());
    String rpcUrl = state.uri(SandboxServer.SOLANA).orElseThrow();
    InetSocketAddress rpc = LoopbackGuard.hosts(rpcUrl).get(0);
    String host = rpc.getHostString().contains(":") ? "[::1]" : rpc.getHostString();
    return new SandboxView(
        down.isEmpty(),
        changed,
        state.external(SandboxServer.SOLANA).isPresent()
            ? "outside"
            : state.node().name().toLowerCase(Locale.ROOT),
        SecretMasker.hideInUris(rpcUrl),
        "ws://" + host + ":" + (rpc.getPort() + 1),
        SecretMasker.hideInUris(state.uri(SandboxServer.REDIS).orElseThrow()),
        SecretMasker.hideInUris(state.uri(SandboxServer.MONGO).orElseThrow()),
        programs.rateLimiter().toString(),
        programs.ownerLimiter().toString(),
        sandbox.keypair(),
        down,
        headline);
  }

  @Override
  public void describe(TextOutput text) {
    if (running) {
      text.paragraph(headline);
    }
    text.field("Solana", rpcUrl, " (", node, ")", downMarker(SandboxServer.SOLANA))
        .field("Redis", redisUri, downMarker(SandboxServer.REDIS))
        .field("MongoDB", mongoUri, downMarker(SandboxServer.MONGO))
        .field("Rate limiter", programId)
        .field("Owner limiter", limiterProgramId)
        .field("Admin key", keypair);
  }

  @Override
  public Optional<CommandException> problem() {
    String what =
        down.size() == SandboxServer.values().length
            ? "The sandbox is down"
            : "Part of the sandbox is down ("
                + String.join(", ", down.stream().map(SandboxServer::title).toList())
                + ")";
    return running
        ? Optional.empty()
        : Optional.of(
            CommandException.failed(
                "sandbox_down", what + ": `sandbox up` starts it with its data."));
  }

  private Style.Span downMarker(SandboxServer server) {
    return Style.BAD.of(down.contains(server) ? " down" : "");
  }
}
