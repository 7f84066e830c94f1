package dev.ratectl.starter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.springframework.context.ConfigurableApplicationContext;

/** Calls an application on loopback. */
record TestHttp(int port) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static TestHttp of(ConfigurableApplicationContext application) {
    return new TestHttp(
        application.getEnvironment().getRequiredProperty("local.server.port", int.class));
  }

  static String policy(HttpResponse<String> answer) {
    return answer.headers().firstValue("RateLimit-Policy").orElseThrow();
  }

  HttpResponse<String> get(String path, String... headers) {
    return send(headers.length == 0 ? request(path) : request(path).headers(headers));
  }

  HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
        .timeout(Duration.ofSeconds(60));
  }

  HttpResponse<String> send(HttpRequest.Builder request) {
    try {
      return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** The JDK's client sends neither a Host of our choice nor UTF-8. */
  String rawGet(String path, String headers) {
    try (Socket socket = startRawGet(path, headers)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Socket startRawGet(String path, String headers) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    String request = "GET %s HTTP/1.1\r\n%s\r\nConnection: close\r\n\r\n".formatted(path, headers);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }
}
