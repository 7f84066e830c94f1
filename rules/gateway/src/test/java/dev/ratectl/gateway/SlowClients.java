package dev.ratectl.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;

/** Connections that send some text, and then neither finish their request nor read a response. */
public final class SlowClients implements AutoCloseable {
  private final List<SocketChannel> connections = new ArrayList<>();

  public SlowClients connect(URI server, int count, String text) throws IOException {
    for (int i = 0; i < count; i++) {
      SocketChannel connection = SocketChannel.open();
      connections.add(connection);
      connection.setOption(StandardSocketOptions.SO_RCVBUF, 1024);
      connection.connect(new InetSocketAddress(server.getHost(), server.getPort()));
      connection.configureBlocking(false);
      connection.write(ByteBuffer.wrap(text.getBytes(UTF_8)));
    }
    return this;
  }

  /** Sends one more byte on each connection, and returns how many the server has not closed. */
  public long sendOneByte() {
    return connections.stream().filter(SlowClients::sendOneByte).count();
  }

  /** Returns the next text that any connection has received, or an empty string. */
  public String readAny() throws IOException {
    ByteBuffer received = ByteBuffer.allocate(4096);
    for (SocketChannel connection : connections) {
      if (connection.read(received) > 0) {
        break;
      }
    }
    return new String(received.array(), 0, received.position(), UTF_8);
  }

  private static boolean sendOneByte(SocketChannel connection) {
    try {
      connection.write(ByteBuffer.wrap(new byte[] {'a'}));
      return true;
    } catch (IOException closed) {
      return false;
    }
  }

  @Override
  public void close() {
    try {
      for (SocketChannel connection : connections) {
        connection.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
