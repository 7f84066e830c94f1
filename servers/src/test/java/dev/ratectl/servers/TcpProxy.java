package dev.ratectl.servers;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Stands in front of a server and makes the faults of a network. */
public final class TcpProxy implements AutoCloseable {
  private enum Mode {
    OPEN,
    CUT,
    FROZEN,
    ONE_WAY
  }

  private final URI target;
  private final ServerSocket listener;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicLong connections = new AtomicLong();
  private final AtomicLong sends = new AtomicLong();
  private final AtomicLong replyBytes = new AtomicLong();
  private volatile Mode mode = Mode.OPEN;
  private volatile @Nullable Executor delayLine;

  /** Takes a URI with one host and port, of any scheme. */
  public TcpProxy(String targetUri) {
    target = URI.create(targetUri);
    try {
      listener = new ServerSocket(0, 128, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(this::accept);
  }

  /** The target's URI, with this proxy in place of its host and port. */
  public String uri() {
    return target
        .toString()
        .replace(
            target.getHost() + ":" + target.getPort(),
            Ports.LOOPBACK + ":" + listener.getLocalPort());
  }

  /** Closes every connection, and each new one at once. */
  public void cut() {
    mode = Mode.CUT;
    sockets.forEach(TcpProxy::closeQuietly);
  }

  /** Keeps connections open, and loses whatever is sent either way. */
  public void freeze() {
    mode = Mode.FROZEN;
  }

  /** Lets requests reach the server, and loses its replies. */
  public void loseReplies() {
    mode = Mode.ONE_WAY;
  }

  /** Makes the server distant: from now on, bytes take half of the round trip each way. */
  public void delay(Duration roundTrip) {
    delayLine =
        CompletableFuture.delayedExecutor(roundTrip.toNanos() / 2, NANOSECONDS, Runnable::run);
  }

  /** Passes traffic again. Connections that lost bytes are closed, as a real network ends them. */
  public void restore() {
    if (mode != Mode.OPEN) {
      sockets.forEach(TcpProxy::closeQuietly);
      mode = Mode.OPEN;
    }
  }

  /** How many clients have connected. */
  public long connections() {
    return connections.get();
  }

  /** How many bursts of bytes clients have sent: one for each round trip of a small request. */
  public long sends() {
    return sends.get();
  }

  /** How many bytes the server has sent. */
  public long replyBytes() {
    return replyBytes.get();
  }

  @Override
  public void close() {
    closeQuietly(listener);
    cut();
  }

  private void accept() {
    while (!listener.isClosed()) {
      try {
        Socket client = listener.accept();
        connections.incrementAndGet();
        inBackground(() -> join(client));
      } catch (IOException closed) {
        return;
      }
    }
  }

  private void join(Socket client) {
    sockets.add(client);
    try (client;
        Socket server = new Socket(target.getHost(), target.getPort())) {
      if (mode != Mode.CUT) {
        inBackground(() -> pump(server, client, false));
        pump(client, server, true);
      }
    } catch (IOException serverUnreachable) {
      // Closing the client passes the refusal on.
    } finally {
      sockets.remove(client);
    }
  }

  private void pump(Socket from, Socket to, boolean isRequest) {
    byte[] buffer = new byte[16_384];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
        if (isRequest) {
          sends.incrementAndGet();
        } else {
          replyBytes.addAndGet(count);
        }
        if (mode == Mode.OPEN || (mode == Mode.ONE_WAY && isRequest)) {
          forward(Arrays.copyOf(buffer, count), to);
        }
      }
    } catch (IOException closed) {
      // One side has gone, and now the other has too.
    }
  }

  private void forward(byte[] bytes, Socket to) throws IOException {
    Executor delayed = delayLine;
    if (delayed == null) {
      to.getOutputStream().write(bytes);
      return;
    }
    delayed.execute(
        () -> {
          try {
            to.getOutputStream().write(bytes);
          } catch (IOException closed) {
            closeQuietly(to);
          }
        });
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "tcp-proxy");
    thread.setDaemon(true);
    thread.start();
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException alreadyGone) {
      // Closed is what was wanted.
    }
  }
}
