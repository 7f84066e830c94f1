package dev.ratectl.chain.testing;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.LocalSolana;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import java.time.Duration;

/** A node of this JVM's own whose slots take 10 ms, so that a blockhash expires in 1.5 s. */
public final class FastChain {
  /** Short waits between tries, and patience enough for a loaded machine. */
  public static final Pacing PACING =
      new Pacing(
          Duration.ofSeconds(20),
          Duration.ofSeconds(1),
          Duration.ofMillis(40),
          Duration.ofMillis(150),
          Duration.ofMillis(10));

  private static TestLimiter limiter;

  private FastChain() {}

  public static Rpc rpc(Duration timeout, String... urls) {
    return new Rpc(
        Endpoint.parseList(String.join(",", urls)), null, Commitment.CONFIRMED, timeout, PACING);
  }

  public static synchronized TestLimiter limiter() {
    if (limiter == null) {
      LocalServer node =
          SharedServers.untilExit(
              folder ->
                  LocalSolana.start(
                      folder, Ports.free(LocalSolana.LITESVM_PORTS), "--slot-ms", "10"));
      limiter = TestLimiter.deploy(TestChain.at(node.uri()));
    }
    return limiter;
  }
}
