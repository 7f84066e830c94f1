package dev.ratectl.shell.sandbox;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.terminal.Secrets;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The addresses of the sandbox's servers, and which of them are down. */
record SandboxView(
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
    List<Part> down,
    @JsonIgnore String headline)
    implements Result {

  static SandboxView of(Sandbox sandbox, boolean changed, String headline) {
    SandboxState state = sandbox.state();
    if (!Files.exists(sandbox.keypair())
        || Arrays.stream(Part.values()).anyMatch(part -> state.uri(part).isEmpty())) {
      throw Failure.failed("sandbox_down", "There is no sandbox yet: `sandbox up` creates one.");
    }
    List<Part> down =
        Arrays.stream(Part.values()).filter(part -> !Sandbox.isRunning(state, part)).toList();
    Genesis.Programs programs = Genesis.Programs.of(KeyFiles.read(sandbox.keypair()).address());
    String rpcUrl = state.uri(Part.SOLANA).orElseThrow();
    InetSocketAddress rpc = Loopback.hosts(rpcUrl).get(0);
    String host = rpc.getHostString().contains(":") ? "[::1]" : rpc.getHostString();
    return new SandboxView(
        down.isEmpty(),
        changed,
        state.outside(Part.SOLANA).isPresent()
            ? "outside"
            : state.node().name().toLowerCase(Locale.ROOT),
        Secrets.hideInUris(rpcUrl),
        "ws://" + host + ":" + (rpc.getPort() + 1),
        Secrets.hideInUris(state.uri(Part.REDIS).orElseThrow()),
        Secrets.hideInUris(state.uri(Part.MONGO).orElseThrow()),
        programs.rateLimiter().toString(),
        programs.ownerLimiter().toString(),
        sandbox.keypair(),
        down,
        headline);
  }

  @Override
  public void describe(Text text) {
    if (running) {
      text.paragraph(headline);
    }
    text.field("Solana", rpcUrl, " (", node, ")", mark(Part.SOLANA))
        .field("Redis", redisUri, mark(Part.REDIS))
        .field("MongoDB", mongoUri, mark(Part.MONGO))
        .field("Rate limiter", programId)
        .field("Owner limiter", limiterProgramId)
        .field("Admin key", keypair);
  }

  @Override
  public Optional<Failure> problem() {
    String what =
        down.size() == Part.values().length
            ? "The sandbox is down"
            : "Part of the sandbox is down ("
                + String.join(", ", down.stream().map(Part::title).toList())
                + ")";
    return running
        ? Optional.empty()
        : Optional.of(
            Failure.failed("sandbox_down", what + ": `sandbox up` starts it with its data."));
  }

  private Style.Span mark(Part part) {
    return Style.BAD.of(down.contains(part) ? " down" : "");
  }
}
