package dev.ratectl.gateway.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.apache.tomcat.util.net.NioChannel;
import org.apache.tomcat.util.net.NioEndpoint.NioSocketWrapper;
import org.apache.tomcat.util.net.SocketBufferHandler;

/**
 * One client's connection, which is on a {@link SlowClientList} while the port waits for that
 * client. A request that arrives whole, and whose response fits the socket, takes no lock.
 */
final class ClientChannel extends NioChannel {
  private final SlowClientList<SocketChannel> senders;
  private final SlowClientList<SocketChannel> readers;
  private volatile boolean awaitingRequest;
  private volatile boolean awaitingReader;

  ClientChannel(
      SocketBufferHandler buffers,
      SlowClientList<SocketChannel> senders,
      SlowClientList<SocketChannel> readers) {
    super(buffers);
    this.senders = senders;
    this.readers = readers;
  }

  /** Starts the request's deadline, unless it is running already. */
  void awaitRestOfRequest() {
    if (!awaitingRequest) {
      awaitingRequest = true;
      senders.add(sc);
    }
  }

  /** Returns false if the client was cut off first. */
  boolean stopAwaitingRequest() {
    if (!awaitingRequest) {
      return true;
    }
    awaitingRequest = false;
    return senders.remove(sc);
  }

  void stopAwaitingReader() {
    if (awaitingReader) {
      awaitingReader = false;
      readers.remove(sc);
    }
  }

  @Override
  public int write(ByteBuffer bytes) throws IOException {
    int written = super.write(bytes);
    if (written == 0 && bytes.hasRemaining() && !awaitingReader) {
      awaitingReader = true;
      readers.add(sc);
    }
    return written;
  }

  /** Tomcat reuses a channel for a later connection. */
  @Override
  public void reset(SocketChannel socket, NioSocketWrapper wrapper) throws IOException {
    stopAwaitingRequest();
    stopAwaitingReader();
    super.reset(socket, wrapper);
  }

  @Override
  public void close() throws IOException {
    stopAwaitingRequest();
    stopAwaitingReader();
    super.close();
  }
}
