package dev.ratectl.shell.startup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.rpc.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/**
 * A stub Solana RPC node for {@link ClassArchiveTraining}. It has no accounts, and confirms every
 * transaction.
 */
final class TrainingRpcStub implements AutoCloseable {
  private final String hash = "\"" + Keypair.generate() + "\"";
  private final HttpServer server;

  TrainingRpcStub() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  InetSocketAddress address() {
    return server.getAddress();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Json request = Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
      byte[] body = ("{" + reply(request.get("method").text()) + "}").getBytes(UTF_8);
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private String reply(String method) {
    return switch (method) {
      case "getGenesisHash", "sendTransaction" -> result(hash);
      case "getSlot" -> result("1");
      case "getRecentPrioritizationFees" -> result("[{\"prioritizationFee\":0}]");
      case "getLatestBlockhash" ->
          value("{\"blockhash\":" + hash + ",\"lastValidBlockHeight\":151}");
      case "getAccountInfo" -> value("null");
      case "simulateTransaction" -> value("{\"logs\":[\"Program log\"],\"unitsConsumed\":1}");
      case "getSignatureStatuses" -> value("[{\"slot\":1,\"confirmationStatus\":\"finalized\"}]");
      case "getTransaction" ->
          result("{\"meta\":{\"fee\":5000,\"computeUnitsConsumed\":1,\"logMessages\":[\"log\"]}}");
      default -> "\"error\":{\"code\":-32601,\"message\":\"Method not found\"}";
    };
  }

  private static String value(String json) {
    return result("{\"context\":{\"slot\":1},\"value\":" + json + "}");
  }

  private static String result(String json) {
    return "\"result\":" + json;
  }
}
