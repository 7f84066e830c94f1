package dev.ratectl.rules.replay.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has each real server log requests whose path and headers imitate the log's own fields. */
class ServerLogsSystemTest {
  private static final String PATH = "/a\"b\\c\\x41|d";
  private static final String CLIENT = "203.0.113.7";
  private static final String HOST = "shop.example.com";
  private static final String TRAEFIK =
      "traefik --entrypoints.web.address=127.0.0.1:@PORT@ --providers.file.filename=routes.yaml"
          + " --entrypoints.web.forwardedheaders.trustedips=127.0.0.1 --accesslog.addinternals"
          + " --global.checknewversion=false --global.sendanonymoususage=false";

  @TempDir private Path folder;
  private @Nullable Process server;
  private long started;

  @AfterEach
  void stop() throws InterruptedException {
    if (server != null) {
      server.destroyForcibly().waitFor();
    }
  }

  @Test
  void nginx() throws Exception {
    String config = run("nginx.conf", "nginx -p . -e stderr -c nginx.conf");
    String piped =
        config.substring(config.indexOf("log_format piped"), config.indexOf("log_format nested"));
    String nested =
        config.substring(config.indexOf("log_format nested"), config.indexOf("access_log"));
    String names = "ip=client.ip,forwarded=client.via,time=at,request=line,host=site";

    assertThat(read("combined.log", "combined")).isEqualTo(seen(Ports.LOOPBACK, "", ""));
    assertThat(read("main.log", "nginx main")).isEqualTo(seen(Ports.LOOPBACK, CLIENT, ""));
    assertThat(
            List.of(
                custom("piped.log", piped),
                custom("nested.log", nested),
                custom("nested.log", names)))
        .containsOnly(seen(Ports.LOOPBACK, CLIENT, HOST));
  }

  @Test
  void apache() throws Exception {
    run("apache.conf", "apache2 -X -d . -f apache.conf");

    assertThat(read("combined.log", "combined")).isEqualTo(seen(Ports.LOOPBACK, "", ""));
    assertThat(read("vhost.log", "Apache vhost_combined"))
        .isEqualTo(seen(Ports.LOOPBACK, "", HOST + ":80"));
  }

  @Test
  void caddy() throws Exception {
    run("Caddyfile", "caddy run");

    assertThat(read("stderr", "Caddy JSON")).isEqualTo(seen(Ports.LOOPBACK, CLIENT, HOST));
  }

  @Test
  void envoy() throws Exception {
    run(
        "envoy.yaml",
        "envoy -c envoy.yaml --concurrency 1 --disable-hot-restart --file-flush-interval-msec 50");

    // For a client on the loopback interface, Envoy appends the machine's own address.
    Seen text = read("text.log", "Envoy");
    assertThat(text.address()).isNotIn(CLIENT, "6.6.6.6");
    assertThat(List.of(text, read("json.log", "Envoy JSON")))
        .containsOnly(seen(text.address(), CLIENT, HOST));
  }

  @Test
  void traefikAsText() throws Exception {
    run("routes.yaml", TRAEFIK + " --accesslog.fields.headers.defaultmode=keep");

    assertThat(read("stdout", "Traefik common")).isEqualTo(seen(CLIENT, "a\" b", ""));
  }

  @Test
  void traefikAsJson() throws Exception {
    run("routes.yaml", TRAEFIK + " --accesslog.format=json");

    assertThat(read("stdout", "Traefik JSON")).isEqualTo(seen(CLIENT, "a\" b", HOST));
  }

  @Test
  void haproxyInBothKindsOfSyslog() throws Exception {
    run("haproxy.cfg", "haproxy -db -f haproxy.cfg");

    assertThat(List.of(read("stdout", "HAProxy in syslog"), read("stderr", "HAProxy in syslog")))
        .containsOnly(seen(Ports.LOOPBACK, "", ""));
  }

  private record Seen(
      String address, String lastForwarded, String host, String method, RequestPath path) {}

  private static Seen seen(String address, String lastForwarded, String host) {
    return new Seen(address, lastForwarded, host, "POST", RequestPath.of(PATH));
  }

  /** Starts the server, sends it one request, and returns its configuration. */
  private String run(String file, String command) throws Exception {
    int port = Ports.free();
    String config = LogSamples.resource("servers/" + file).replace("@PORT@", "" + port);
    Files.writeString(folder.resolve(file), config);
    ProcessBuilder builder =
        new ProcessBuilder(command.replace("@PORT@", "" + port).split(" ", -1));
    String home = folder.toString();
    builder
        .environment()
        .putAll(Map.of("XDG_CONFIG_HOME", home, "XDG_DATA_HOME", home, "TZ", "UTC"));
    server =
        builder
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("stdout").toFile())
            .redirectError(folder.resolve("stderr").toFile())
            .start();
    started = System.currentTimeMillis();
    // Traefik listens before it has loaded its routes, and logs nothing until then.
    while (!Ports.accepts(port) || send(port, "GET /").contains("404 page not found")) {
      pause("the server to be ready");
    }
    assertThat(send(port, "POST " + PATH + "?q=\"\\")).startsWith("HTTP/1.1");
    return config;
  }

  private static String send(int port, String request) throws IOException {
    String head =
        String.join(
            "\r\n",
            request + " HTTP/1.1",
            "Host: " + HOST,
            "Referer: \\",
            "User-Agent: x\" \"6.6.6.6\" {|} \\",
            "X-Forwarded-For: a\" b, " + CLIENT,
            "Content-Length: 0",
            "Connection: close",
            "\r\n");
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(head.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private Seen custom(String file, String format) throws Exception {
    return read(file, CustomLogFormat.NAME, CustomLogFormat.parse(format));
  }

  private Seen read(String file, String format) throws Exception {
    return read(file, format, null);
  }

  private Seen read(String file, String format, @Nullable CustomLogFormat custom) throws Exception {
    while (!Files.readString(folder.resolve(file)).matches("(?s).*POST.*\n")) {
      pause("the request in " + file);
    }
    LogLineParser parser = new LogLineParser(custom, Set.of());
    List<LogLine> lines = LogSamples.read(parser, Files.readAllLines(folder.resolve(file)));
    assertThat(lines).filteredOn(each -> each.method().equals("POST")).hasSize(1);
    LogLine line =
        lines.stream().filter(each -> each.method().equals("POST")).findAny().orElseThrow();

    assertThat(parser.formats()).containsExactly(format);
    assertThat(line.millis()).isBetween(started - 1000, System.currentTimeMillis());
    String last = line.forwardedFor().substring(line.forwardedFor().lastIndexOf(',') + 1).strip();
    return new Seen(
        line.address().toString(), last, line.host(), line.method(), RequestPath.of(line.target()));
  }

  private void pause(String awaited) throws Exception {
    assertThat(System.currentTimeMillis() - started)
        .as("waiting for %s: %s", awaited, Files.readString(folder.resolve("stderr")))
        .isLessThan(60_000);
    Thread.sleep(50);
  }
}
