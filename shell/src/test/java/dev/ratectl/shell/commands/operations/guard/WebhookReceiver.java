package dev.ratectl.shell.commands.operations.guard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.IntUnaryOperator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A webhook on this machine, which records what it is sent. */
public final class WebhookReceiver implements AutoCloseable {
  public static final String SECRET = "T0AAA/B0BBB/xoxSecretToken";

  /** In place of a status, this gives no answer until the receiver is closed. */
  static final int HANG = 0;

  /** One request. Its target is a whole URL if the sender takes this server for its proxy. */
  public record Post(String target, String body) {
    public JsonNode json() {
      return JsonMapper.shared().readTree(body);
    }
  }

  private final HttpServer server;
  private final List<Post> posts = new CopyOnWriteArrayList<>();
  private final CountDownLatch closed = new CountDownLatch(1);

  /** Answers each post with the status for its number, which starts at 1. */
  public WebhookReceiver(IntUnaryOperator status) {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", exchange -> answer(exchange, status));
    server.start();
  }

  public String origin() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public String url() {
    return origin() + "/services/" + SECRET;
  }

  public List<Post> posts() {
    return List.copyOf(posts);
  }

  public List<Post> awaitPosts(int count) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .until(this::posts, received -> received.size() >= count);
  }

  @Override
  public void close() {
    closed.countDown();
    server.stop(0);
  }

  private void answer(HttpExchange exchange, IntUnaryOperator statusOf) throws IOException {
    try (exchange) {
      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      posts.add(new Post(exchange.getRequestURI().toString(), body));
      int status = statusOf.applyAsInt(posts.size());
      if (status == HANG) {
        closed.await();
        return;
      }
      exchange.getResponseHeaders().add("Location", origin() + "/elsewhere");
      exchange.sendResponseHeaders(status, -1);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
