package dev.ratectl.rules.redis;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ratectl.rules.RulesException;
import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.metrics.CommandLatencyRecorder;
import io.lettuce.core.protocol.ConnectionWatchdog;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.DefaultEventLoopGroupProvider;
import io.lettuce.core.resource.Delay;
import io.lettuce.core.resource.EventLoopGroupProvider;
import io.lettuce.core.resource.NettyCustomizer;
import io.lettuce.core.resource.Transports;
import io.netty.channel.Channel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.util.concurrent.EventExecutor;
import java.net.InetAddress;
import java.time.Duration;
import java.util.function.Function;

/**
 * Creates Lettuce clients that share one set of threads, and stops the threads once it is closed
 * and the last client has shut down. Netty logs an error if they stop while a client is still
 * connecting or closing.
 */
final class RedisClientFactory implements AutoCloseable {
  /** How long a thread keeps running after its last task, which may have scheduled another. */
  private static final long QUIET_PERIOD_MILLIS = 100;

  private static final long SHUTDOWN_TIMEOUT_MILLIS = 1_000;

  /** A flush is put off for at most this many commands. */
  private static final int MAX_COMMANDS_PER_WRITE = 256;

  /** One thread does all I/O, so it can gather the commands for every server without a handover. */
  private final EventLoopGroupProvider eventLoops = new DefaultEventLoopGroupProvider(1);

  private final ClientResources resources =
      ClientResources.builder()
          .eventLoopGroupProvider(eventLoops)
          .addressResolverGroup(new BackgroundAddressResolver(InetAddress::getAllByName))
          .commandLatencyRecorder(CommandLatencyRecorder.disabled())
          .reconnectDelay(Delay.constant(Duration.ofMillis(500)))
          .nettyCustomizer(
              new NettyCustomizer() {
                @Override
                public void afterChannelInitialized(Channel channel) {
                  // Only a cluster's connections reconnect by themselves.
                  if (channel.pipeline().get(ConnectionWatchdog.class) != null) {
                    NoReplayHandler.addTo(channel.pipeline());
                    // There, most decisions are calls of their own. This makes them share a write.
                    channel
                        .pipeline()
                        .addFirst(new FlushConsolidationHandler(MAX_COMMANDS_PER_WRITE, true));
                  }
                }
              })
          .build();

  private final EventExecutor eventLoop;
  private int openClients;
  private boolean closed;

  RedisClientFactory() {
    // Lettuce stops the event loops when their last user releases them. But the handshake timer of
    // a refused connection keeps running, and needs them when it fires. So hold one extra
    // reference.
    eventLoop = eventLoops.allocate(Transports.eventLoopGroupClass()).next();
  }

  EventExecutor eventLoop() {
    return eventLoop;
  }

  /** Creates a client, which must later be passed to {@link #shutDown} exactly once. */
  synchronized <C extends AbstractRedisClient> C create(Function<ClientResources, C> factory) {
    if (closed) {
      throw closedFailure();
    }
    C client = factory.apply(resources);
    openClients++;
    return client;
  }

  /** Shuts the client down, without waiting. */
  void shutDown(AbstractRedisClient client) {
    var unused =
        client
            .shutdownAsync(0, SHUTDOWN_TIMEOUT_MILLIS, MILLISECONDS)
            .whenComplete((done, failure) -> onClientShutDown());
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

  private synchronized void onClientShutDown() {
    openClients--;
    stopIfIdle();
  }

  private void stopIfIdle() {
    if (closed && openClients == 0) {
      var unused = resources.shutdown(QUIET_PERIOD_MILLIS, SHUTDOWN_TIMEOUT_MILLIS, MILLISECONDS);
      unused = eventLoops.shutdown(QUIET_PERIOD_MILLIS, SHUTDOWN_TIMEOUT_MILLIS, MILLISECONDS);
    }
  }
}
