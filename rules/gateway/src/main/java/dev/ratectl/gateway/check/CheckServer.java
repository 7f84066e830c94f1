package dev.ratectl.gateway.check;

import dev.ratectl.gateway.http.ConnectionLimits;
import dev.ratectl.gateway.http.ListenAddress;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannelRecvByteBufAllocator;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Serves the check routes from Netty's event loops, with no thread for each request. */
public final class CheckServer implements AutoCloseable {
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(5);

  /** It is also the most that a connection holds of the requests that wait their turn. */
  private static final int MAX_READ_BYTES = 16 * 1024;

  /** Enough for the largest request, which would otherwise count as unfinished between turns. */
  private static final int READS_PER_TURN = 16;

  private final EventLoopGroup acceptor = eventLoops("ratectl-check-accept", 1);
  private final EventLoopGroup workers =
      eventLoops("ratectl-check", Runtime.getRuntime().availableProcessors());
  private final OpenConnections connections;
  private final Channel listener;
  private final URI url;

  CheckServer(InetSocketAddress socket, CheckHandler handler, ConnectionLimits limits) {
    ListenAddress address = new ListenAddress("check port", socket);
    connections = new OpenConnections(address.portName(), handler, limits);
    ChannelFuture bound = bootstrap().bind(socket).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      stopEventLoops();
      throw address.cannotOpen(bound.cause());
    }
    listener = bound.channel();
    url = address.url(((InetSocketAddress) listener.localAddress()).getPort());
  }

  public static CheckServer start(InetSocketAddress address, CheckRoutes routes) {
    return new CheckServer(
        address,
        routes::serve,
        ConnectionLimits.CHECK_PORT.fittedTo(Runtime.getRuntime().maxMemory()));
  }

  private ServerBootstrap bootstrap() {
    return new ServerBootstrap()
        .group(acceptor, workers)
        .channel(NioServerSocketChannel.class)
        .option(ChannelOption.SO_BACKLOG, ConnectionLimits.ACCEPT_BACKLOG)
        // Accepting one connection at a time keeps the limit on connections exact.
        .option(
            ChannelOption.RECVBUF_ALLOCATOR,
            new ServerChannelRecvByteBufAllocator().maxMessagesPerRead(1))
        .handler(connections)
        .childOption(ChannelOption.TCP_NODELAY, true)
        .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
        .childOption(ChannelOption.SO_SNDBUF, ConnectionLimits.SEND_BUFFER_BYTES)
        .childOption(
            ChannelOption.RECVBUF_ALLOCATOR,
            new AdaptiveRecvByteBufAllocator(512, 2048, MAX_READ_BYTES)
                .maxMessagesPerRead(READS_PER_TURN))
        .childHandler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel accepted) {
                // OpenConnections has already filled the pipeline.
              }
            });
  }

  private static EventLoopGroup eventLoops(String name, int threads) {
    return new MultiThreadIoEventLoopGroup(
        threads, new DefaultThreadFactory(name, true), NioIoHandler.newFactory());
  }

  public URI url() {
    return url;
  }

  int connectionCount() {
    return connections.count();
  }

  /** Refuses new connections, answers the requests in flight, and closes every connection. */
  @Override
  public void close() {
    var unused = listener.close().awaitUninterruptibly();
    connections.drain(DRAIN_TIMEOUT);
    stopEventLoops();
  }

  /** The acceptor stops last, because each connection that closes reports to it. */
  private void stopEventLoops() {
    for (EventLoopGroup group : new EventLoopGroup[] {workers, acceptor}) {
      var unused = group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
  }
}
