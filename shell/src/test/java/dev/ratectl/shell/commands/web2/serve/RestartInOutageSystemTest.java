package dev.ratectl.shell.commands.web2.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A gateway process is killed, and starts again while a real Redis and mongod are both down. */
class RestartInOutageSystemTest {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final int redisPort = Ports.free();
  private final int mongoPort = Ports.free();
  private final int port = Ports.free();
  private final int adminPort = Ports.free();
  private final Deque<Runnable> kills = new ArrayDeque<>();
  @TempDir Path home;

  @AfterEach
  void killEverything() {
    while (!kills.isEmpty()) {
      kills.pop().run();
    }
  }

  @Test
  void thePauseAndTheBlocksHoldUntilTheStoresReturn() throws Exception {
    Cli cli =
        Cli.in(home)
            .with("RATECTL_REDIS", "redis://:hunter2-hunter2@127.0.0.1:" + redisPort)
            .with("RATECTL_MONGO", startMongo().uri())
            .with("RATECTL_HOME", home)
            .with("RATECTL_TIMEOUT", "30s");
    startRedis();
    cli.run("rules add api --target ip --limit 1000 --window 1h").exits(0);
    serve(cli);
    cli.run("caller block --user bot --for 1h").exits(0);
    cli.run("pause --plane web2 --yes").exits(0);
    eventually().untilAsserted(() -> assertThat(savedState()).contains("\"bot\"", "\"pause\""));
    assertThat(savedState()).doesNotContain("hunter2");
    killEverything();

    serve(cli, "--no-saved-state", "--when-unloaded=deny");
    assertThat(check("ann")).contains("store_unavailable");
    assertThat(readiness()).startsWith("503").contains("\"decidedBy\":\"deny\"");
    assertThat(home.resolve("log")).content().contains("when-unloaded is deny");
    killEverything();

    serve(cli);
    assertThat(check("ann")).contains("\"paused\"");
    assertThat(readiness()).startsWith("200").contains("\"decidedBy\":\"saved_state\"");
    assertThat(home.resolve("log")).content().containsPattern("WARN .* saved \\w+ ago");

    startRedis();
    eventually()
        .untilAsserted(
            () -> assertThat(home.resolve("log")).content().contains("replaced it yet. MongoDB"));
    assertThat(check("ann")).contains("\"paused\"");

    startMongo();
    eventually().untilAsserted(() -> assertThat(readiness()).contains("\"stores\""));
    assertThat(check("ann")).contains("\"paused\"");
    cli.run("resume --plane web2 --yes").exits(0);
    eventually().untilAsserted(() -> assertThat(check("ann")).contains("\"limit\":1000"));
    assertThat(check("bot")).contains("\"blocked\"");
  }

  /** It has no persistence, so it always starts empty. */
  private void startRedis() {
    kills.push(
        LocalRedis.start(
                home.resolve("redis"),
                redisPort,
                "--appendonly",
                "no",
                "--requirepass",
                "hunter2-hunter2")
            ::kill);
  }

  private LocalServer startMongo() {
    LocalServer mongo = LocalMongo.startInstalled(home.resolve("mongo"), mongoPort);
    kills.push(mongo::kill);
    return mongo;
  }

  private void serve(Cli cli, String... options) throws IOException {
    ProcessBuilder builder =
        cli.asProcess("serve", "--port=" + port, "--admin-port=" + adminPort)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(home.resolve("log").toFile());
    builder.command().addAll(List.of(options));

    Process gateway = builder.start();
    kills.push(() -> gateway.destroyForcibly().onExit().join());
    eventually().until(() -> Ports.accepts(port));
  }

  private String savedState() throws IOException {
    try (var files = Files.newDirectoryStream(home.resolve("saved-state"), "*.jsonl")) {
      return Files.readString(files.iterator().next());
    }
  }

  private String check(String user) throws IOException, InterruptedException {
    String body = "{\"ip\":\"192.0.2.1\",\"user\":\"" + user + "\"}";
    return send(request(port, "/v1/check").POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private String readiness() throws IOException, InterruptedException {
    return send(request(adminPort, "/readyz"));
  }

  private static HttpRequest.Builder request(int port, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
  }

  private static String send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> response =
        HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }

  private static ConditionFactory eventually() {
    return await().atMost(Duration.ofMinutes(1)).ignoreExceptions();
  }
}
