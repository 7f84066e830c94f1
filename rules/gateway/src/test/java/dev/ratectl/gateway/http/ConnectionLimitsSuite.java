package dev.ratectl.gateway.http;

import static dev.ratectl.gateway.GatewayFixture.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.RawHttpClient;
import dev.ratectl.gateway.SlowClients;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * What the servers of both ports must do, under small limits. Where the timeout is an hour, only
 * making room can let a request in.
 */
public abstract class ConnectionLimitsSuite {
  private static final Duration SHORT = Duration.ofMillis(300);
  private static final Duration NEVER = Duration.ofHours(1);
  private static final String POST = "POST / HTTP/1.1\r\nHost: g\r\n";
  private static final String SLOW_BODY = POST + "Content-Length: 9999\r\n\r\n";
  private static final String LARGE_RESPONSE = "GET /large HTTP/1.1\r\nHost: g\r\n\r\n";

  private final SlowClients slow = new SlowClients();

  /**
   * Starts a server that answers {@code /large} with 1 MiB, {@code /page} with 4 KiB, and any other
   * path with the request's body.
   */
  protected abstract URI start(InetSocketAddress address, ConnectionLimits limits) throws Exception;

  protected abstract long connectionCount();

  protected abstract void stopServer() throws Exception;

  @AfterEach
  void stop() throws Exception {
    slow.close();
    stopServer();
  }

  @Test
  void theTimeoutIsForTheWholeRequestHoweverOftenAByteArrives() throws Exception {
    URI url = start(SHORT);
    slow.connect(url, 2, POST + "X-Unfinished: ")
        .connect(url, 2, SLOW_BODY)
        .connect(url, 2, POST + "Transfer-Encoding: chunked\r\n\r\nffff\r\n");

    eventually().until(() -> slow.sendOneByte() == 0);
  }

  @Test
  void aBodyThatStopsGets408() throws Exception {
    RawHttpClient client = RawHttpClient.to(start(SHORT)).withHeader("Content-Length", 9);

    assertThat(client.raw("POST /", "half").status()).isEqualTo(408);
  }

  @Test
  void aResponseThatIsNotReadTimesOut() throws Exception {
    slow.connect(start(SHORT), 1, LARGE_RESPONSE);

    eventually().until(() -> slow.sendOneByte() == 0);
  }

  @Test
  void clientsThatNeverReadLeaveThreadsForOthers() throws Exception {
    URI url = start(NEVER);
    slow.connect(url, 12, LARGE_RESPONSE)
        .connect(url, 12, "GET /page HTTP/1.1\r\nHost: g\r\n\r\n".repeat(200));

    assertThat(RawHttpClient.to(url).post("/", "hello").body()).isEqualTo("hello");
    eventually().until(() -> slow.sendOneByte() <= 2);
  }

  @Test
  void theOldestUnfinishedRequestsMakeRoomForNewOnes() throws Exception {
    URI url = start(NEVER);
    slow.connect(url, 50, SLOW_BODY).connect(url, 50, POST + "X-Unfinished: ");

    assertThat(RawHttpClient.to(url).post("/", "hello").body()).isEqualTo("hello");
    eventually().until(() -> slow.sendOneByte() <= 8);
  }

  @Test
  void idleConnectionsMakeRoomAtTheConnectionLimit() throws Exception {
    URI url = start(NEVER);
    slow.connect(url, 100, "");

    assertThat(RawHttpClient.to(url).post("/", "hello").body()).isEqualTo("hello");
    assertThat(connectionCount()).isLessThanOrEqualTo(32);
  }

  @Test
  void aLargeResponseReachesAClientThatReadsIt() throws Exception {
    assertThat(RawHttpClient.to(start(NEVER)).get("/large").body()).hasSize(1 << 20);
  }

  @Test
  void requestsOnOneConnectionKeepTheirBodiesWhereverThePacketsSplitThem() throws Exception {
    URI url = start(NEVER);
    byte[] requests =
        (POST
                + "Content-Length: 5\r\n\r\n<one>"
                + POST
                + "Transfer-Encoding: chunked\r\n\r\n2\r\n<t\r\n3;a=b\r\nwo>\r\n0\r\nA: b\r\n\r\n"
                + POST
                + "\r\n"
                + POST
                + "Connection: close\r\nContent-Length: 7\r\n\r\n<three>")
            .getBytes(UTF_8);
    Random random = new Random(14);
    for (int round = 0; round < 200; round++) {
      int maxPacket = 1 + round;
      try (Socket socket = new Socket(url.getHost(), url.getPort())) {
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(60_000);
        for (int sent = 0; sent < requests.length; ) {
          int length = Math.min(1 + random.nextInt(maxPacket), requests.length - sent);
          socket.getOutputStream().write(requests, sent, length);
          sent += length;
          LockSupport.parkNanos(random.nextInt(100_000));
        }
        String responses = new String(socket.getInputStream().readAllBytes(), UTF_8);

        assertThat(responses.replaceAll("(?s)HTTP/1.1 200.*?\r\n\r\n", "|"))
            .isEqualTo("|<one>|<two>||<three>");
      }
    }
  }

  private URI start(Duration timeout) throws Exception {
    return start(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
        new ConnectionLimits(32, 8, 2, timeout, NEVER));
  }
}
