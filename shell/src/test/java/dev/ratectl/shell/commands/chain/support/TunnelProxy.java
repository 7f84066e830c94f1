package dev.ratectl.shell.commands.chain.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;

/**
 * A proxy that speaks HTTP CONNECT and SOCKS 5. Whatever host it is asked for, it ends TLS itself
 * and passes the requests to one local server.
 */
final class TunnelProxy implements AutoCloseable {
  private static final int SOCKS_VERSION = 5;

  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final SSLContext tls;
  private final int nodePort;
  private final String credentials;

  TunnelProxy(SSLContext tls, String nodeUrl, String login) throws IOException {
    this.tls = tls;
    nodePort = URI.create(nodeUrl).getPort();
    credentials = "Basic " + Base64.getEncoder().encodeToString(login.getBytes(ISO_8859_1));
    inBackground(
        () -> {
          while (!server.isClosed()) {
            Socket client = server.accept();
            inBackground(() -> serve(client));
          }
        });
  }

  String address() {
    return "127.0.0.1:" + server.getLocalPort();
  }

  /** All that clients have said outside their tunnels. */
  List<String> requests() {
    return requests;
  }

  private void serve(Socket client) throws IOException {
    try (client) {
      int first = client.getInputStream().read();
      if (first == SOCKS_VERSION) {
        acceptSocks(client);
      } else if (!acceptConnect(client, first)) {
        return;
      }
      try (Socket secure = tls.getSocketFactory().createSocket(client, null, true);
          Socket node = new Socket(InetAddress.getLoopbackAddress(), nodePort)) {
        inBackground(() -> node.getInputStream().transferTo(secure.getOutputStream()));
        secure.getInputStream().transferTo(node.getOutputStream());
      }
    }
  }

  private boolean acceptConnect(Socket client, int first) throws IOException {
    var head = new StringBuilder();
    for (int c = first; c >= 0; c = client.getInputStream().read()) {
      if (head.append((char) c).indexOf("\r\n\r\n") >= 0) {
        break;
      }
    }
    requests.add(head.toString());
    boolean known = head.indexOf(credentials) >= 0;
    String reply =
        known
            ? "HTTP/1.1 200 Connection established\r\n\r\n"
            : "HTTP/1.1 407 Login\r\nProxy-Authenticate: Basic realm=\"test\"\r\n\r\n";
    client.getOutputStream().write(reply.getBytes(ISO_8859_1));
    return known;
  }

  /** Expects a request for an IPv4 address, which has ten bytes. */
  private void acceptSocks(Socket client) throws IOException {
    InputStream in = client.getInputStream();
    in.skipNBytes(in.read());
    client.getOutputStream().write(new byte[] {SOCKS_VERSION, 0});
    in.skipNBytes(10);
    requests.add("SOCKS");
    client.getOutputStream().write(new byte[] {SOCKS_VERSION, 0, 0, 1, 0, 0, 0, 0, 0, 0});
  }

  private interface SocketWork {
    void run() throws IOException;
  }

  private void inBackground(SocketWork work) {
    threads.execute(
        () -> {
          try {
            work.run();
          } catch (IOException closed) {
            // The client has hung up, or the test has ended.
          }
        });
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }
}
