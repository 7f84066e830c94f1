package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ConnectionLimits;
import dev.ratectl.gateway.http.CutOffLog;
import dev.ratectl.gateway.http.SlowClientList;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.SocketChannel;
import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Takes in the connections that the check port accepts, and holds them to its {@link
 * ConnectionLimits}. Netty's timeout handlers would start again with every byte.
 */
final class OpenConnections extends ChannelInboundHandlerAdapter {
  private static final long SWEEP_MILLIS = 250;

  private record IdleConnection(CheckConnection connection, long since) {}

  private final CheckHandler handler;
  private final ConnectionLimits limits;
  private final CutOffLog cutOffs;
  private final SlowClientList<CheckConnection> senders;
  private final SlowClientList<CheckConnection> readers;
  private final Set<CheckConnection> open = ConcurrentHashMap.newKeySet();
  private volatile boolean draining;

  OpenConnections(String portName, CheckHandler handler, ConnectionLimits limits) {
    this.handler = handler;
    this.limits = limits;
    Duration timeout = limits.transferTimeout();
    cutOffs = new CutOffLog(portName, timeout);
    senders =
        new SlowClientList<>(
            limits.unfinishedRequests(), timeout, cutOffs.counting(CheckConnection::cutOffSender));
    readers =
        new SlowClientList<>(
            limits.unreadResponses(), timeout, cutOffs.counting(CheckConnection::cutOffReader));
  }

  SlowClientList<CheckConnection> senders() {
    return senders;
  }

  SlowClientList<CheckConnection> readers() {
    return readers;
  }

  int count() {
    return open.size();
  }

  boolean isDraining() {
    return draining;
  }

  /** Makes each response the last on its connection, and waits for the requests in flight. */
  void drain(Duration timeout) {
    draining = true;
    long start = System.nanoTime();
    while (!open.stream().allMatch(CheckConnection::isIdle)
        && System.nanoTime() - start < timeout.toNanos()) {
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext listener) {
    var unused =
        listener
            .executor()
            .scheduleWithFixedDelay(this::sweep, SWEEP_MILLIS, SWEEP_MILLIS, TimeUnit.MILLISECONDS);
    listener.fireChannelActive();
  }

  @Override
  public void channelRead(ChannelHandlerContext listener, Object accepted) {
    SocketChannel channel = (SocketChannel) accepted;
    CheckConnection connection = new CheckConnection(channel, handler, this);
    channel.pipeline().addLast(connection);
    // This gives the channel its event loop, which it needs before anything else can be done to it.
    listener.fireChannelRead(channel);
    makeRoomIfFull(limits.connections() - 1);
    open.add(connection);
    acceptWhileThereIsRoom(listener.channel());
    var unused =
        channel
            .closeFuture()
            .addListener(
                closed -> {
                  open.remove(connection);
                  listener.executor().execute(() -> acceptWhileThereIsRoom(listener.channel()));
                });
  }

  private void acceptWhileThereIsRoom(Channel listener) {
    listener.config().setAutoRead(open.size() < limits.connections());
  }

  private void sweep() {
    senders.cutOffOverdue();
    readers.cutOffOverdue();
    long now = System.nanoTime();
    for (CheckConnection connection : open) {
      Duration allowed =
          connection.hasServedRequest() ? limits.idleTimeout() : limits.transferTimeout();
      if (connection.isIdle() && now - connection.idleSince() > allowed.toNanos()) {
        connection.closeIfIdle();
      }
    }
    makeRoomIfFull(limits.connections());
    cutOffs.logIfDue();
  }

  /** Closes the longest idle sixteenth at once, so that not every new connection needs a search. */
  private void makeRoomIfFull(int full) {
    if (open.size() < full) {
      return;
    }
    open.stream()
        .filter(CheckConnection::isIdle)
        .map(connection -> new IdleConnection(connection, connection.idleSince()))
        .sorted(Comparator.comparingLong(IdleConnection::since))
        .limit(Math.max(1, limits.connections() / 16))
        .map(IdleConnection::connection)
        .forEach(cutOffs.counting(CheckConnection::closeIfIdle));
  }
}
