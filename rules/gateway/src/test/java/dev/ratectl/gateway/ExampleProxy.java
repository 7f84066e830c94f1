package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** An example configuration in its real proxy, with only the ports changed. */
final class ExampleProxy implements AutoCloseable {
  /** It runs in plain nginx, since the controller needs a cluster. */
  static final String INGRESS_NGINX = "ingress-nginx.yaml";

  /**
   * The context that Debian's nginx.conf gives a file in conf.d, but with every path inside the
   * test's folder.
   */
  private static final String NGINX_MAIN =
      """
      daemon off; pid nginx.pid; events {}
      http {
        access_log off;
        types { text/html html; }
        client_body_temp_path body; proxy_temp_path proxy;
        fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
        include nginx.conf;
      }
      """;

  /**
   * The request that ingress-nginx's nginx.tmpl makes for an auth-url, with a place for the lines
   * of auth-proxy-set-headers.
   */
  private static final String INGRESS_SERVER =
      """
      server {
        listen 127.0.0.1:%d;
        location = /_external-auth {
          internal;
          proxy_pass_request_headers on;
          proxy_pass_request_body off;
          proxy_set_header Content-Length "";
          proxy_set_header Host ratectl.default.svc.cluster.local;
          proxy_set_header X-Original-URL $scheme://$http_host$request_uri;
          proxy_set_header X-Original-Method $request_method;
          proxy_set_header X-Forwarded-For $remote_addr;
          %s
          proxy_http_version 1.1;
          set $target %s;
          proxy_pass $target;
        }
        location / {
          auth_request /_external-auth;
          proxy_set_header Host $http_host;
          proxy_pass http://127.0.0.1:%d;
        }
      }
      """;

  private final HttpServer application;
  private final Process process;
  private final RawHttpClient client;

  ExampleProxy(String example, URI gateway, Path folder) throws IOException {
    application = echo();
    int port = Ports.free();
    Map<String, Integer> ports =
        Map.of("8000", port, "3000", application.getAddress().getPort(), "8080", gateway.getPort());
    Path examples = Path.of(System.getProperty("ratectl.checkout"), "rules/examples/proxies");
    try (DirectoryStream<Path> files = Files.newDirectoryStream(examples)) {
      for (Path file : files) {
        Files.writeString(
            folder.resolve(file.getFileName()),
            Pattern.compile("\\b(8000|3000|8080)\\b")
                .matcher(Files.readString(file))
                .replaceAll(found -> ports.get(found.group()).toString()));
      }
    }
    if (example.equals(INGRESS_NGINX)) {
      Files.writeString(
          folder.resolve("nginx.conf"),
          ingressServer(Files.readString(folder.resolve(example)), port));
    }
    process = launch(example, folder);
    client = RawHttpClient.to(URI.create("http://127.0.0.1:" + port));
    eventually()
        .failFast(
            () ->
                assertThat(process.isAlive()).as(Files.readString(folder.resolve("log"))).isTrue())
        .ignoreExceptions()
        .until(() -> client.get("/").status() == 200);
  }

  RawHttpClient client() {
    return client;
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
    application.stop(0);
  }

  private String ingressServer(String manifest, int port) {
    Matcher url = Pattern.compile("auth-url: http://[^:]+(.*)").matcher(manifest);
    assertThat(url.find()).isTrue();
    String headers =
        Pattern.compile("(?m)^  (X-[\\w-]+): \"?([^\"\\n]*)")
            .matcher(manifest)
            .results()
            .map(entry -> "proxy_set_header '%s' '%s';".formatted(entry.group(1), entry.group(2)))
            .collect(Collectors.joining("\n"));
    return INGRESS_SERVER.formatted(
        port, headers, "http://127.0.0.1" + url.group(1), application.getAddress().getPort());
  }

  private static Process launch(String example, Path folder) throws IOException {
    Files.writeString(folder.resolve("main.conf"), NGINX_MAIN);
    String home = folder.toString();
    List<String> command =
        switch (example) {
          case "nginx.conf", INGRESS_NGINX ->
              List.of("nginx", "-p", home, "-e", "stderr", "-c", "main.conf");
          case "Caddyfile" -> List.of("caddy", "run", "--config", example);
          case "traefik.yaml" -> List.of("traefik", "--configFile=" + example);
          default -> List.of("envoy", "-c", example, "--concurrency", "1", "--disable-hot-restart");
        };
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(Map.of("XDG_CONFIG_HOME", home, "XDG_DATA_HOME", home));
    return builder.redirectErrorStream(true).redirectOutput(folder.resolve("log").toFile()).start();
  }

  /** An application that answers with the request that reached it. */
  private static HttpServer echo() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          byte[] seen =
              (exchange.getRequestMethod() + " " + exchange.getRequestURI() + " " + body)
                  .getBytes(UTF_8);
          for (String name :
              List.of(
                  "User-Agent", "X-Api-Key", "Authorization", "X-Forwarded-Host", "Forwarded")) {
            exchange
                .getResponseHeaders()
                .put("Seen-" + name, exchange.getRequestHeaders().getOrDefault(name, List.of()));
          }
          exchange.sendResponseHeaders(200, seen.length);
          exchange.getResponseBody().write(seen);
          exchange.close();
        });
    server.start();
    return server;
  }
}
