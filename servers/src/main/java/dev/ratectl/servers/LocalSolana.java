package dev.ratectl.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A Solana node with JSON-RPC on a port and its websocket on the next. */
public final class LocalSolana {
  /** How many consecutive ports LiteSVM needs. */
  public static final int LITESVM_PORTS = 2;

  /**
   * How many consecutive ports the validator needs: RPC, websocket, faucet, gossip and a dynamic
   * range.
   */
  public static final int VALIDATOR_PORTS = 40;

  private LocalSolana() {}

  /** False before the first start, which has to download LiteSVM. */
  public static boolean isInstalled() {
    ExternalPrograms.requireNodeJs();
    return LiteSvmInstaller.hasPackages();
  }

  /** Starts LiteSVM. Options are the adapter's own, such as {@code --slot-ms 10}. */
  public static LocalServer start(Path folder, int port, String... options) {
    ServerLauncher launcher = new ServerLauncher("The Solana node", "http", port, folder);
    List<String> words = new ArrayList<>(List.of("node", "--import", "tsx", "src/main.ts"));
    words.addAll(List.of("--data", launcher.folder().toString(), "--port", Integer.toString(port)));
    words.addAll(List.of(options));
    return launcher.start(
        new ProcessBuilder(words).directory(LiteSvmInstaller.install().toFile()),
        () -> isHealthy(port));
  }

  /** Finds {@code solana-test-validator} on PATH. */
  public static Path requireValidator() {
    return ExternalPrograms.require(
        "solana-test-validator", "install the Solana CLI, or use --node litesvm");
  }

  /**
   * Starts the validator. Its RPC and faucet ports listen on every interface, regardless of its
   * options.
   */
  public static LocalServer startValidator(Path folder, int port) {
    ServerLauncher launcher = new ServerLauncher("The validator", "http", port, folder);
    Path validator = requireValidator();
    List<String> words = new ArrayList<>(List.of(validator.toString(), "--quiet"));
    words.addAll(List.of("--ledger", launcher.folder().resolve("ledger").toString()));
    // By default the validator reads the user's config.yml, and then the user's key in order to
    // fund it.
    words.addAll(List.of("--config", launcher.folder().resolve("no-config.yml").toString()));
    words.addAll(List.of("--mint", "1nc1nerator11111111111111111111111111111111"));
    words.addAll(List.of("--bind-address", Ports.LOOPBACK, "--rpc-port", Integer.toString(port)));
    words.addAll(List.of("--faucet-port", Integer.toString(port + 2)));
    words.addAll(List.of("--gossip-port", Integer.toString(port + 3)));
    words.addAll(List.of("--dynamic-port-range", (port + 4) + "-" + (port + VALIDATOR_PORTS - 1)));
    return launcher.start(new ProcessBuilder(words), () -> isHealthy(port));
  }

  private static boolean isHealthy(int port) {
    try {
      URI node = URI.create("http://" + Ports.LOOPBACK + ":" + port);
      HttpURLConnection http = (HttpURLConnection) node.toURL().openConnection(Proxy.NO_PROXY);
      http.setConnectTimeout(2_000);
      http.setReadTimeout(2_000);
      http.setDoOutput(true);
      http.setRequestProperty("Content-Type", "application/json");
      try (OutputStream out = http.getOutputStream()) {
        out.write("{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"getHealth\"}".getBytes(UTF_8));
      }
      try (InputStream in = http.getInputStream()) {
        return new String(in.readAllBytes(), UTF_8).contains("\"ok\"");
      }
    } catch (IOException notYet) {
      return false;
    }
  }
}
