package dev.ratectl.bench.lab;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.LatencyRound;
import dev.ratectl.servers.Ports;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.sync.RedisCommands;
import java.io.IOException;
import java.net.URI;
import java.util.List;

/** A local Redis behind a relay, which is adjusted until a PING takes 1 ms longer through it. */
public final class RemoteRedis implements AutoCloseable {
  private static final double DELAY_MICROS = 1_000;
  private static final double TOLERANCE_MICROS = 50;
  private static final int MAX_ADJUSTMENTS = 20;
  private static final int PINGS = 500;

  private final RedisClient client = RedisClient.create();
  private final DelayRelay relay;
  private final RedisEndpoint endpoint;
  private final RedisCommands<String, String> direct;
  private final RedisCommands<String, String> relayed;
  private final long started = System.nanoTime();

  public RemoteRedis(RedisEndpoint local) throws IOException {
    relay = new DelayRelay(URI.create(local.uri()).getPort());
    endpoint =
        new RedisEndpoint(
            "redis://" + Ports.LOOPBACK + ":" + relay.port(), local.nodeUris(), false);
    direct = client.connect(RedisURI.create(local.uri())).sync();
    relayed = client.connect(RedisURI.create(endpoint.uri())).sync();
  }

  /** Adjusts the delay, and returns where contenders connect. */
  public RedisEndpoint calibrate() {
    // Otherwise the JIT compiler's progress would count as a change of the delay.
    medianPingMicros(direct, 40 * PINGS);
    medianPingMicros(relayed, 10 * PINGS);
    double holdMicros = 0;
    double missing = Double.NaN;
    for (int i = 0; i < MAX_ADJUSTMENTS; i++) {
      missing = DELAY_MICROS - medianPingMicros(relayed, PINGS) + medianPingMicros(direct, PINGS);
      if (Math.abs(missing) <= TOLERANCE_MICROS) {
        break;
      }
      holdMicros = Math.max(0, holdMicros + missing / 2);
      relay.hold((long) (holdMicros * 1e3));
    }
    require(
        Math.abs(missing) <= TOLERANCE_MICROS,
        "The delay to Redis did not settle at 1 ms. Run this row on a quieter machine.");
    return endpoint;
  }

  /** Measures the delay again, and reports what the relay has cost so far. */
  public List<BenchmarkMeasurement> measurements() {
    double busy = 100.0 * relay.processorNanos() / (System.nanoTime() - started);
    return List.of(
        BenchmarkMeasurement.of("a PING through the relay", "us", medianPingMicros(relayed, PINGS)),
        BenchmarkMeasurement.of("a direct PING", "us", medianPingMicros(direct, PINGS)),
        BenchmarkMeasurement.of("the relay", "% of a core", busy));
  }

  @Override
  public void close() {
    client.shutdown();
    relay.close();
  }

  private static double medianPingMicros(RedisCommands<String, String> redis, int pings) {
    long[] nanos = new long[pings];
    for (int i = 0; i < pings; i++) {
      long start = System.nanoTime();
      redis.ping();
      nanos[i] = System.nanoTime() - start;
    }
    return LatencyRound.of(nanos).medianMicros();
  }
}
