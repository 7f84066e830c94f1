package dev.ratectl.gateway.http;

import dev.ratectl.rules.text.Durations;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.tomcat.util.net.NioChannel;
import org.apache.tomcat.util.net.NioEndpoint;
import org.apache.tomcat.util.net.SocketBufferHandler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a port's sockets to its {@link ConnectionLimits}. Tomcat's own timeouts start again with
 * every byte, and at its connection limit it stops accepting, which keeps the probes out too.
 *
 * <p>A client is cut off by shutting its socket down, not by closing it. Tomcat then meets the end
 * of the stream, and releases the connection on the thread that owns it.
 */
final class LimitedEndpoint extends NioEndpoint {
  private static final Logger LOG = LoggerFactory.getLogger(LimitedEndpoint.class);
  private static final Duration LOG_INTERVAL = Duration.ofMinutes(1);
  private static final long SWEEP_MILLIS = 250;

  private record IdleConnection(SocketChannel socket, long lastRead) {}

  private final String portName;
  private final ConnectionLimits limits;
  private final SlowClientList senders;
  private final SlowClientList readers;
  private final AtomicInteger cutOffSinceLog = new AtomicInteger();
  private long nextLog = System.nanoTime();
  private @Nullable Future<?> sweeps;

  LimitedEndpoint(String portName, ConnectionLimits limits) {
    this.portName = portName;
    this.limits = limits;
    Duration timeout = limits.transferTimeout();
    senders = new SlowClientList(limits.unfinishedRequests(), timeout, this::stopReading);
    readers = new SlowClientList(limits.unreadResponses(), timeout, this::stopWriting);
  }

  @Override
  public void startInternal() throws Exception {
    super.startInternal();
    sweeps =
        getUtilityExecutor()
            .scheduleWithFixedDelay(this::sweep, SWEEP_MILLIS, SWEEP_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void stopInternal() {
    if (sweeps != null) {
      sweeps.cancel(false);
    }
    super.stopInternal();
  }

  @Override
  protected NioChannel createChannel(SocketBufferHandler buffers) {
    return new ClientChannel(buffers, senders, readers);
  }

  @Override
  protected boolean setSocketOptions(SocketChannel accepted) {
    makeRoomIfFull(limits.connections() - 1);
    return super.setSocketOptions(accepted);
  }

  private void sweep() {
    senders.cutOffOverdue();
    readers.cutOffOverdue();
    makeRoomIfFull(limits.connections());
    if (cutOffSinceLog.get() > 0 && System.nanoTime() - nextLog >= 0) {
      nextLog = System.nanoTime() + LOG_INTERVAL.toNanos();
      LOG.warn(
          "The {} closed {} of its connections, because they took over {} to send a request or"
              + " read a response, or to make room for others. If these are not your own clients,"
              + " restrict who can reach the port. This is logged at most once a minute.",
          portName,
          cutOffSinceLog.getAndSet(0),
          Durations.format(limits.transferTimeout()));
    }
  }

  /** Closes the longest idle sixteenth at once, so that not every new connection needs a search. */
  private void makeRoomIfFull(int full) {
    if (connections.size() < full) {
      return;
    }
    connections.entrySet().stream()
        .filter(connection -> connection.getValue().getCurrentProcessor() == null)
        .map(
            connection ->
                new IdleConnection(
                    connection.getKey(), ((NioSocketWrapper) connection.getValue()).getLastRead()))
        .sorted(Comparator.comparingLong(IdleConnection::lastRead))
        .limit(Math.max(1, limits.connections() / 16))
        .forEach(idle -> stopReading(idle.socket()));
  }

  private void stopReading(SocketChannel socket) {
    try {
      socket.shutdownInput();
      cutOffSinceLog.incrementAndGet();
    } catch (IOException alreadyClosed) {
      // The client left first.
    }
  }

  private void stopWriting(SocketChannel socket) {
    try {
      // Otherwise the kernel would keep the unread bytes after the socket is closed.
      socket.setOption(StandardSocketOptions.SO_LINGER, 0);
      socket.shutdownOutput();
      cutOffSinceLog.incrementAndGet();
    } catch (IOException alreadyClosed) {
      // The client left first.
    }
  }
}
