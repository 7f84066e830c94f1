package dev.ratectl.chain.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.transaction.Transaction;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** An HTTP proxy in front of a real node, with which a test controls each response. */
public final class FaultyProxy implements AutoCloseable {
  /** Decides which response the client gets. */
  @FunctionalInterface
  public interface Behaviour {
    Reply answer(Call call) throws InterruptedException;
  }

  /**
   * An HTTP response. Status 0 closes the connection without sending one.
   *
   * @param filler if not empty, follows the body again and again until the client hangs up
   */
  public record Reply(int status, String body, Map<String, String> headers, String filler) {
    public static final Reply CONNECTION_CLOSED = http(0);

    public Reply(int status, String body, Map<String, String> headers) {
      this(status, body, headers, "");
    }

    public static Reply endless(String start, String filler) {
      return new Reply(200, start, Map.of(), filler);
    }

    public static Reply http(int status) {
      return new Reply(status, "<html>Try later</html>", Map.of());
    }

    public static Reply result(Object result) {
      return new Reply(
          200, "{\"jsonrpc\":\"2.0\",\"result\":" + Json.write(result) + ",\"id\":1}", Map.of());
    }

    public static Reply error(int code, String message) {
      var error = Map.of("code", code, "message", message);
      return new Reply(
          200, Json.write(Map.of("jsonrpc", "2.0", "error", error, "id", 1)), Map.of());
    }

    public Json result() {
      return Json.parse(body).get("result");
    }

    public Reply with(String header, String value) {
      var more = new HashMap<>(headers);
      more.put(header, value);
      return new Reply(status, body, more, filler);
    }

    public Reply withStatus(int other) {
      return new Reply(other, body, headers, filler);
    }

    /** The same response, which the proxy compresses as it sends it. */
    public Reply gzipped() {
      return with("Content-Encoding", "gzip");
    }
  }

  /**
   * One JSON-RPC request, which reaches the node only if it is forwarded.
   *
   * @param target a path, or a whole URL if the client takes this server for its HTTP proxy
   */
  public record Call(String method, Json params, String upstream, URI target, Headers headers) {
    /** A request that the test makes itself. */
    public Call(String method, Json params, String upstream) {
      this(method, params, upstream, URI.create("/"), new Headers());
    }

    /** The value of a request header, or an empty string. */
    public String header(String name) {
      return String.join(", ", headers.getOrDefault(name, List.of()));
    }

    public boolean is(String name) {
      return method.equals(name);
    }

    public Reply forward() {
      return ask(method, params);
    }

    /** Sends a different request to the node. */
    public Reply ask(String otherMethod, Object otherParams) {
      var request = Map.of("jsonrpc", "2.0", "id", 1, "method", otherMethod, "params", otherParams);
      try {
        var http = (HttpURLConnection) URI.create(upstream).toURL().openConnection();
        http.setDoOutput(true);
        http.setRequestProperty("Content-Type", "application/json");
        try (OutputStream out = http.getOutputStream()) {
          out.write(Json.write(request).getBytes(UTF_8));
        }
        try (InputStream in = http.getInputStream()) {
          return new Reply(200, new String(in.readAllBytes(), UTF_8), Map.of());
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** The transaction of a sendTransaction or a simulateTransaction. */
    public Transaction transaction() {
      return Transaction.decode(Base64.getDecoder().decode(params.get(0).text()));
    }

    /** Accepts a transaction as a node does, and then drops it. */
    public Reply acceptAndDrop() {
      return Reply.result(transaction().signature());
    }

    /** Stays silent until the proxy closes. */
    public Reply hang() throws InterruptedException {
      new CountDownLatch(1).await();
      return Reply.CONNECTION_CLOSED;
    }
  }

  static {
    // Otherwise each answer waits 40 ms between its headers and its body.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private final String upstream;
  private final Behaviour behaviour;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Call> calls = new CopyOnWriteArrayList<>();

  public FaultyProxy(String upstream, Behaviour behaviour) {
    this.upstream = upstream;
    this.behaviour = behaviour;
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  /** A healthy node that claims to serve another cluster. */
  public static Behaviour posingAs(Cluster cluster) {
    return call -> call.is("getGenesisHash") ? Reply.result(cluster.genesisHash()) : call.forward();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public List<Call> calls() {
    return List.copyOf(calls);
  }

  public List<Call> calls(String method) {
    return calls.stream().filter(call -> call.is(method)).toList();
  }

  /** The distinct transactions that clients have tried to send. */
  public Set<Signature> sent() {
    return calls("sendTransaction").stream()
        .map(call -> call.transaction().signature())
        .collect(Collectors.toSet());
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Json request = Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      Call call =
          new Call(
              request.get("method").text(),
              request.get("params"),
              upstream,
              exchange.getRequestURI(),
              exchange.getRequestHeaders());
      calls.add(call);
      Reply reply = behaviour.answer(call);
      if (reply.status() != 0) {
        send(reply, exchange);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void send(Reply reply, HttpExchange exchange) throws IOException {
    byte[] body = reply.body().getBytes(UTF_8);
    byte[] filler =
        reply.filler().repeat(1 + 65_536 / (1 + reply.filler().length())).getBytes(UTF_8);
    boolean gzip = "gzip".equals(reply.headers().get("Content-Encoding"));
    reply.headers().forEach(exchange.getResponseHeaders()::add);
    exchange.sendResponseHeaders(reply.status(), gzip || filler.length > 0 ? 0 : body.length);
    try (OutputStream out =
        gzip ? new GZIPOutputStream(exchange.getResponseBody()) : exchange.getResponseBody()) {
      out.write(body);
      while (filler.length > 0) {
        out.write(filler);
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
