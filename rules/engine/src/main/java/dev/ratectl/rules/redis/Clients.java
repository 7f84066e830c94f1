package dev.ratectl.rules.redis;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ratectl.rules.RulesException;
import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.metrics.CommandLatencyRecorder;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.Delay;
import io.lettuce.core.resource.Transports;
import io.netty.resolver.DefaultAddressResolverGroup;
import java.time.Duration;
import java.util.function.Function;

/**
 * Lends Lettuce's threads to clients, and stops them after the last has gone. Netty logs an error
 * when they stop under a client that is still connecting or closing.
 */
final class Clients implements AutoCloseable {
  /** A thread goes on for so long after its last task, since that may have caused another. */
  private static final long QUIET_MILLIS = 100;

  private static final long MOST_MILLIS = 1_000;

  private final ClientResources resources =
      ClientResources.builder()
          .addressResolverGroup(DefaultAddressResolverGroup.INSTANCE)
          .commandLatencyRecorder(CommandLatencyRecorder.disabled())
          .reconnectDelay(Delay.constant(Duration.ofMillis(500)))
          .build();

  private int lent;
  private boolean closed;

  Clients() {
    // Lettuce stops the event loops with their last user, yet the handshake timer of a refused
    // connection goes on, and needs them when it fires. So this counts as one more user.
    var unused = resources.eventLoopGroupProvider().allocate(Transports.eventLoopGroupClass());
  }

  /** The client must be retired, once. */
  synchronized <C extends AbstractRedisClient> C create(Function<ClientResources, C> factory) {
    if (closed) {
      throw closedFailure();
    }
    C client = factory.apply(resources);
    lent++;
    return client;
  }

  /** Does not wait. */
  void retire(AbstractRedisClient client) {
    var unused =
        client
            .shutdownAsync(0, MOST_MILLIS, MILLISECONDS)
            .whenComplete((done, failure) -> returned());
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      stopIfIdle();
    }
  }

  static RulesException closedFailure() {
    return RulesException.failed("closed", "The connection to Redis has been closed.");
  }

  private synchronized void returned() {
    lent--;
    stopIfIdle();
  }

  private void stopIfIdle() {
    if (closed && lent == 0) {
      var unused = resources.shutdown(QUIET_MILLIS, MOST_MILLIS, MILLISECONDS);
    }
  }
}
