package dev.ratectl.gateway.check;

import static dev.ratectl.gateway.GatewayFixture.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ratectl.gateway.http.ConnectionLimits;
import dev.ratectl.gateway.http.ConnectionLimitsSuite;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CheckServerTest extends ConnectionLimitsSuite {
  private static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  private static final String HOST = "Host: g\r\n";
  private static final String NEXT = get("/next", HOST);
  private static final String CHUNKED = "Transfer-Encoding: chunked\r\n";
  private static final String CHUNKS = "1\r\na\r\n0\r\n\r\n";

  private final CountDownLatch held = new CountDownLatch(1);
  private final CompletableFuture<CheckResponse> heldResponse = new CompletableFuture<>();
  private CheckServer server;

  static List<Arguments> wellFormed() {
    return List.of(
        arguments(get("/a/../%2F%zz/\"<>[\\]^`{|}?q={}", HOST), "/a/../%2F%zz/\"<>[\\]^`{|}"),
        arguments(get("HTTP://G/a/..?b", HOST), "/a/.."),
        arguments(get("http://g?a/b", HOST), "/"),
        arguments(get("/a", "Host: [::1]:80\r\n"), "/a"),
        arguments(get("/a", "Host: a-1.example.:\r\n"), "/a"),
        arguments(get("/a", HOST).replace("\r", ""), "/a"),
        arguments(get("/a", HOST + "A: b\r\n".repeat(255)), "/a"),
        arguments(get("/a", HOST + "Cookie: " + "b".repeat(65_000) + "\r\n"), "/a"),
        arguments(get("/a", HOST + "Sec-WebSocket-Key1: a\r\nSec-WebSocket-Key2: b\r\n"), "/a"),
        // A proxy may pass this header on without the body, which leaves nothing to ask for.
        arguments(get("/a", HOST + "Expect: 100-continue\r\n"), "/a"),
        // In Latin-1, the last bytes of these two would be white space.
        arguments(get("/user", HOST + "X-User: voilà\r\nX-USER:  Å \r\n"), "voilà|Å"),
        arguments("GET /a HTTP/1.0\r\nConnection: keep-alive\r\n\r\n", "/a"),
        arguments("HEAD /a HTTP/1.1\r\n" + HOST + "\r\n", ""));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("wellFormed")
  void aPathIsPassedOnUnchangedAndTheConnectionServesTheNextRequest(String request, String body)
      throws IOException {
    assertThat(exchange(request + NEXT)).isEqualTo("[200]" + body + "[200]/next");
  }

  static List<String> malformed() {
    return List.of(
        get("/é", HOST),
        get("/a#b", HOST),
        get("http://other/a", HOST),
        get("/a", ""),
        get("/a", HOST + HOST),
        get("/a", "Host: a/b\r\n"),
        get("/a", "Host: [a.b]\r\n"),
        get("/a", HOST + "Authorization : Bearer sesame\r\n"),
        get("/a", HOST + "Authorization: Bearer sesame\0.\r\n"),
        get("/a", HOST + "Expect: more\r\n"),
        get("/a", HOST + "A: b\r\n".repeat(256)),
        get("/" + "a".repeat(33_000), HOST + "A: " + "b".repeat(33_000) + "\r\n"),
        "GET /a HTTP/2.0\r\n" + HOST + "\r\n",
        post("Content-Length: 1\r\nContent-Length: 2\r\n", "ab"),
        post("Content-Length: +1\r\n", "a"),
        post("Content-Length: 1\r\n" + CHUNKED, CHUNKS),
        post("Transfer-Encoding: gzip, chunked\r\n", CHUNKS),
        post("Transfer-Encoding: identity\r\n", CHUNKS),
        post(CHUNKED, CHUNKS).replace("HTTP/1.1", "HTTP/1.0"),
        post(CHUNKED, CHUNKS.replace("\r", "")));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("malformed")
  void aMalformedRequestGets400AndNothingAfterItIsServed(String request) throws IOException {
    assertThat(exchange(request + NEXT)).startsWith("[400]").doesNotContain("[200]", "sesame");
  }

  @Test
  void http10ClosesAfterOneRequest() throws IOException {
    assertThat(exchange("GET /a HTTP/1.0\r\n\r\n" + NEXT)).isEqualTo("[200]/a");
  }

  @Test
  void aBodyThatNeverComesFailsOnlyARouteThatReadsIt() throws IOException {
    assertThat(exchange(get("/a", HOST + "Content-Length: 9\r\n"))).isEqualTo("[200]/a");
    assertThat(exchange(post("Content-Length: 9\r\n", ""))).contains("[400]", "incomplete");
  }

  @Test
  void aFailureOfTheRoutesGets500WithoutItsCause() throws IOException {
    assertThat(exchange(get("/broken", HOST) + NEXT))
        .startsWith("[500]")
        .endsWith("[200]/next")
        .doesNotContain("sesame");
  }

  @Test
  void aRequestThatWaitsHoldsUpOnlyThoseBehindItOnItsConnection() throws Exception {
    try (Socket waiting = send(get("/held", HOST) + NEXT.repeat(1000))) {
      waiting.shutdownOutput();
      held.await();
      for (int i = 0; i <= Runtime.getRuntime().availableProcessors(); i++) {
        assertThat(exchange(NEXT)).isEqualTo("[200]/next");
      }
      assertThat(waiting.getInputStream().available()).isZero();

      heldResponse.complete(text("first"));

      assertThat(responses(waiting)).isEqualTo("[200]first" + "[200]/next".repeat(1000));
    }
  }

  @Test
  void requestsBehindOneThatWaitsAreLeftInTheSocket() throws Exception {
    try (SocketChannel client =
        SocketChannel.open(new InetSocketAddress(url().getHost(), url().getPort()))) {
      client.write(ByteBuffer.wrap(get("/held", HOST).getBytes(UTF_8)));
      client.configureBlocking(false);
      ByteBuffer more = ByteBuffer.wrap(NEXT.repeat(10_000).getBytes(UTF_8));
      long sent = 0;
      for (int refusals = 0; refusals < 20; ) {
        int written = client.write(more.rewind());
        sent += written;
        assertThat(sent).isLessThan(32 << 20);
        refusals = written == 0 ? refusals + 1 : 0;
        LockSupport.parkNanos(written == 0 ? 5_000_000 : 0);
      }
    }
  }

  @Test
  void largeRequestsAreNotReadFasterThanTheyAreAnswered() throws IOException {
    String large = get("/slow", HOST + "Cookie: " + "a".repeat(8200) + "\r\n");

    // A server that reads ahead meets the end of the stream early, and closes the connection.
    assertThat(exchange(large.repeat(20))).isEqualTo("[200]slow".repeat(20));
  }

  @Test
  void stoppingWaitsForADecisionAndClosesItsConnection() throws Exception {
    try (Socket waiting = send(get("/held", HOST))) {
      held.await();
      CompletableFuture<Void> stopped = CompletableFuture.runAsync(server::close);
      eventually().until(this::refusesConnections);

      heldResponse.complete(text("last"));

      assertThat(responses(waiting)).isEqualTo("[200]last");
      stopped.join();
      server = null;
    }
  }

  @Test
  void aConnectionThatSendsNothingIsClosedSoonerThanOneBetweenRequests() throws IOException {
    start(ANY_PORT, new ConnectionLimits(32, 8, 2, Duration.ofMillis(100), Duration.ofHours(1)));
    try (Socket used = send(NEXT);
        Socket silent = send("")) {
      assertThat(responses(silent)).isEmpty();

      used.getOutputStream().write(NEXT.getBytes(UTF_8));
      used.shutdownOutput();
      assertThat(responses(used)).isEqualTo("[200]/next[200]/next");
    }
  }

  @Test
  void aLargeRequestThatArrivesWholeDoesNotCountAsUnfinished() throws IOException {
    start(ANY_PORT, new ConnectionLimits(32, 0, 2, Duration.ofHours(1), Duration.ofHours(1)));
    String cookie = "Cookie: " + "a".repeat(6000) + "\r\n";

    assertThat(exchange(get("/a", HOST + cookie))).isEqualTo("[200]/a");
  }

  @Test
  void anIdleConnectionIsClosed() throws IOException {
    start(ANY_PORT, new ConnectionLimits(32, 8, 2, Duration.ofHours(1), Duration.ofMillis(1)));
    try (Socket idle = send(NEXT)) {
      assertThat(responses(idle)).isEqualTo("[200]/next");
    }
  }

  @Override
  protected URI start(InetSocketAddress address, ConnectionLimits limits) {
    server = new CheckServer(address, this::serve, limits);
    return server.url();
  }

  @Override
  protected long connectionCount() {
    return server.connectionCount();
  }

  @Override
  protected void stopServer() {
    heldResponse.complete(text(""));
    if (server != null) {
      server.close();
    }
  }

  private CompletionStage<CheckResponse> serve(CheckRequest request, Executor eventLoop) {
    if (request.method().equals("POST")) {
      return completedFuture(text(new String(request.body(), UTF_8)));
    }
    return switch (request.path()) {
      case "/large" -> completedFuture(text("a".repeat(1 << 20)));
      case "/page" -> completedFuture(text("a".repeat(4096)));
      case "/user" -> completedFuture(text(String.join("|", request.headerLines("x-user"))));
      case "/broken" -> throw new IllegalStateException("sesame");
      case "/slow" ->
          new CompletableFuture<CheckResponse>().completeOnTimeout(text("slow"), 2, MILLISECONDS);
      case "/held" -> {
        held.countDown();
        yield heldResponse;
      }
      default -> completedFuture(text(request.path()));
    };
  }

  private static CheckResponse text(String body) {
    return new CheckResponse(200).body("text/plain", body);
  }

  private URI url() {
    return server == null ? start(ANY_PORT, ConnectionLimits.CHECK_PORT) : server.url();
  }

  private boolean refusesConnections() {
    try {
      send("").close();
      return false;
    } catch (IOException refused) {
      return true;
    }
  }

  /** Closes the sending side after the requests, as {@code nc} does. */
  private String exchange(String requests) throws IOException {
    try (Socket socket = send(requests)) {
      socket.shutdownOutput();
      return responses(socket);
    }
  }

  private Socket send(String requests) throws IOException {
    Socket socket = new Socket(url().getHost(), url().getPort());
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(requests.getBytes(UTF_8));
    return socket;
  }

  /** Reads until the server closes, and shortens each response's head to its status. */
  private static String responses(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8)
        .replaceAll("(?s)HTTP/1.1 (\\d+).*?\r\n\r\n", "[$1]");
  }

  private static String get(String target, String headers) {
    return "GET " + target + " HTTP/1.1\r\n" + headers + "\r\n";
  }

  private static String post(String headers, String body) {
    return "POST / HTTP/1.1\r\n" + HOST + headers + "\r\n" + body;
  }
}
