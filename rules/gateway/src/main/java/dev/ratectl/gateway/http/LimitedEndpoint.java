package dev.ratectl.gateway.http;

import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.tomcat.util.net.NioChannel;
import org.apache.tomcat.util.net.NioEndpoint;
import org.apache.tomcat.util.net.SocketBufferHandler;
import org.jspecify.annotations.Nullable;

/**
 * Holds a port's sockets to its {@link ConnectionLimits}. Tomcat's own timeouts start again with
 * every byte, and at its connection limit it stops accepting, which keeps the probes out too.
 *
 * <p>A client is cut off by shutting its socket down, not by closing it. Tomcat then meets the end
 * of the stream, and releases the connection on the thread that owns it.
 */
final class LimitedEndpoint extends NioEndpoint {
  private static final long SWEEP_MILLIS = 250;

  private record IdleConnection(SocketChannel socket, long lastRead) {}

  private final ConnectionLimits limits;
  private final SlowClientList<SocketChannel> senders;
  private final SlowClientList<SocketChannel> readers;
  private final CutOffLog cutOffs;
  private @Nullable Future<?> sweeps;

  LimitedEndpoint(String portName, ConnectionLimits limits) {
    this.limits = limits;
    Duration timeout = limits.transferTimeout();
    cutOffs = new CutOffLog(portName, timeout);
    senders = new SlowClientList<>(limits.unfinishedRequests(), timeout, this::stopReading);
    readers = new SlowClientList<>(limits.unreadResponses(), timeout, this::stopWriting);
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
    cutOffs.logIfDue();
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
      cutOffs.count();
    } catch (IOException alreadyClosed) {
      // The client left first.
    }
  }

  private void stopWriting(SocketChannel socket) {
    try {
      // Otherwise the kernel would keep the unread bytes after the socket is closed.
      socket.setOption(StandardSocketOptions.SO_LINGER, 0);
      socket.shutdownOutput();
      cutOffs.count();
    } catch (IOException alreadyClosed) {
      // The client left first.
    }
  }
}
