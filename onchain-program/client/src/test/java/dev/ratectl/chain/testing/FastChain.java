package dev.ratectl.chain.testing;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.servers.LocalSolana;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;

/** A separate node for this JVM whose slots take 10 ms, so that a blockhash expires in 1.5 s. */
public final class FastChain {
  /** Short delays between retries, and timeouts that are long enough for a loaded machine. */
  public static final Pacing PACING =
      new Pacing(
          Duration.ofSeconds(20),
          Duration.ofSeconds(20),
          Duration.ofMillis(100),
          Duration.ofMillis(150),
          Duration.ofMillis(10));

  private static TestChain chain;

  private FastChain() {}

  /** Returns a client for any nodes, with {@link #PACING}. */
  public static Rpc rpc(Duration timeout, String... urls) {
    return new Rpc(
        Endpoint.parseList(String.join(",", urls)), null, Commitment.CONFIRMED, timeout, PACING);
  }

  public static synchronized TestChain chain() {
    if (chain == null) {
      int port = Ports.free(LocalSolana.LITESVM_PORTS);
      chain =
          TestChain.at(
              SharedServers.untilExit(folder -> LocalSolana.start(folder, port, "--slot-ms", "10"))
                  .uri());
    }
    return chain;
  }
}
