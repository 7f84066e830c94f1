package dev.ratectl.bench.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;

/**
 * A TCP relay on loopback that holds all bytes for a while in each direction, as a network does. It
 * needs no privileges, unlike netem.
 *
 * <p>It polls its sockets instead of waking for every write. Its cost therefore hardly depends on
 * how many small writes a client makes, and does not fall on one contender more than on another.
 */
final class DelayRelay implements AutoCloseable {
  private static final long POLL_NANOS = 100_000;

  private record HeldBytes(long due, ByteBuffer bytes, SocketChannel destination) {}

  private final InetSocketAddress server;
  private final Selector selector;
  private final ServerSocketChannel listener;
  private final Thread thread = new Thread(this::relay, "delay-relay");
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
  private final Queue<HeldBytes> held = new ArrayDeque<>();
  private volatile long holdNanos;
  private volatile boolean closed;

  DelayRelay(int serverPort) throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    server = new InetSocketAddress(loopback, serverPort);
    selector = Selector.open();
    listener = ServerSocketChannel.open().bind(new InetSocketAddress(loopback, 0));
    listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    thread.setDaemon(true);
    thread.start();
  }

  int port() {
    return listener.socket().getLocalPort();
  }

  /** Sets how long bytes are held in each direction. Polling adds to that. */
  void hold(long nanos) {
    holdNanos = nanos;
  }

  long processorNanos() {
    return ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId());
  }

  @Override
  public void close() {
    closed = true;
  }

  private void relay() {
    try (selector) {
      while (!closed) {
        selector.selectNow(this::receive);
        LockSupport.parkNanos(Math.min(POLL_NANOS, deliver()));
      }
      selector.keys().forEach(DelayRelay::disconnect);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void receive(SelectionKey key) {
    try {
      if (!(key.channel() instanceof SocketChannel source)) {
        SocketChannel client = listener.accept();
        SocketChannel upstream = SocketChannel.open(server);
        forward(client, upstream);
        forward(upstream, client);
      } else if (source.read(buffer.clear()) < 0) {
        disconnect(key);
      } else {
        ByteBuffer bytes = ByteBuffer.allocate(buffer.position()).put(buffer.flip()).flip();
        held.add(
            new HeldBytes(System.nanoTime() + holdNanos, bytes, (SocketChannel) key.attachment()));
      }
    } catch (IOException broken) {
      disconnect(key);
    }
  }

  private void forward(SocketChannel source, SocketChannel destination) throws IOException {
    source.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
    source.register(selector, SelectionKey.OP_READ, destination);
  }

  /** Writes what is due, and returns the nanoseconds until there is more to write. */
  private long deliver() {
    for (HeldBytes next; (next = held.peek()) != null; held.remove()) {
      long wait = next.due() - System.nanoTime();
      if (wait > 0) {
        return wait;
      }
      if (!write(next)) {
        break;
      }
    }
    return POLL_NANOS;
  }

  /** Returns false if the socket's buffer is full. Bytes for a closed connection are dropped. */
  private static boolean write(HeldBytes next) {
    try {
      next.destination().write(next.bytes());
      return !next.bytes().hasRemaining();
    } catch (IOException disconnected) {
      return true;
    }
  }

  private static void disconnect(SelectionKey key) {
    try {
      key.channel().close();
      if (key.attachment() instanceof SocketChannel destination) {
        destination.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
