package dev.ratectl.shell.commands.web2.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.Ratectl;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Gateways and commands in processes whose clocks are far behind or ahead of Redis's. */
class SkewedClocksSystemTest {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  private static final List<String> ALGORITHMS =
      List.of("fixed_window", "sliding_window", "token_bucket");

  @TempDir Path home;
  private final List<Process> started = new ArrayList<>();
  private Cli cli;

  @BeforeEach
  void newNamespace() {
    cli =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "clocks-" + UUID.randomUUID())
            .with("RATECTL_TIMEOUT", "60s");
  }

  @AfterEach
  void stopGateways() {
    for (Process faketime : started) {
      faketime.descendants().forEach(ProcessHandle::destroyForcibly);
      faketime.onExit().join();
    }
  }

  @Test
  void twoGatewaysWhoseClocksDifferAllowTheSameTotalAsOne() throws Exception {
    for (String name : ALGORITHMS) {
      cli.run(
              "rules add --target ip --limit 5 --window 1h",
              name,
              "--algorithm",
              name,
              "--endpoint",
              "/" + name)
          .exits(0);
    }
    List<String> gateways = List.of(serve(cli, "-3h"), serve(cli, "+3h"));

    assertThat(Duration.between(clockOf(gateways.get(0)), clockOf(gateways.get(1))))
        .isGreaterThan(Duration.ofHours(5));
    for (String algorithm : ALGORITHMS) {
      List<Integer> statuses = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        statuses.add(ask(gateways.get(i % 2), algorithm).statusCode());
      }
      assertThat(statuses).as(algorithm).containsExactly(200, 200, 200, 200, 200, 429, 429, 429);
      for (String gateway : gateways) {
        assertThat(ask(gateway, algorithm).headers().firstValueAsLong("Retry-After").orElse(0))
            .isBetween(1L, 3_600L);
      }
    }
  }

  @Test
  void aTimedBlockFromASlowClockHoldsInEveryGatewayAndEndsWithoutRedis() throws Exception {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      Cli proxied = cli.with("RATECTL_REDIS", redis.uri());
      cli.run("rules add all --target ip --limit 100000 --window 1h").exits(0);
      List<String> gateways = List.of(serve(proxied, "-3h"), serve(proxied, "+3h"));

      JsonNode block = runAt("-20m", "caller block --ip 127.0.0.1 --for 10m");

      assertIsAbout(block.get("until"), Duration.ofMinutes(10));
      for (String gateway : gateways) {
        await().atMost(TIMEOUT).until(() -> ask(gateway, "").statusCode() == 403);
        assertThat(ask(gateway, "").headers().firstValueAsLong("Retry-After").orElse(0))
            .isBetween(480L, 600L);
      }

      Instant end =
          Instant.parse(cli.json("caller block --ip 127.0.0.1 --for 10s").get("until").asString());
      for (String gateway : gateways) {
        await()
            .atMost(TIMEOUT)
            .until(
                () -> ask(gateway, "").headers().firstValueAsLong("Retry-After").orElse(0) <= 10);
      }
      redis.cut();
      for (String gateway : gateways) {
        await().atMost(TIMEOUT).until(() -> ask(gateway, "").statusCode() == 200);
        assertThat(Instant.now()).isAfterOrEqualTo(end);
      }
    }
  }

  @Test
  void commandsOnAFastClockUseRedisTimeAndDoctorReportsTheSkew() throws Exception {
    cli.run("caller block --user mallory --for 10m").exits(0);

    assertThat(runAt("+3h", "caller blocked").get("blocks")).hasSize(1);
    assertIsAbout(
        runAt("+3h", "caller block --user eve --for 1h --dry-run").get("until"),
        Duration.ofHours(1));
    runAt("+3h", "rules add all --target ip --limit 5 --window 1h");
    assertIsAbout(cli.json("rules history").findValue("time"), Duration.ZERO);
    assertThat(runAt("+3h", "doctor").toString())
        .containsPattern("(3h|2h59m\\d+s|3h\\ds) ahead of Redis's");
  }

  private static void assertIsAbout(JsonNode time, Duration fromNow) {
    assertThat(Instant.parse(time.asString()))
        .isCloseTo(Instant.now().plus(fromNow), within(TIMEOUT));
  }

  private String serve(Cli its, String offset) throws IOException {
    String line = "serve --port=0 --admin-port=0 --decision-timeout=60s";
    return startAt(its, offset, line).get("url").asString();
  }

  private JsonNode runAt(String offset, String line) throws IOException {
    return startAt(cli, offset, line);
  }

  /** Starts ratectl with a shifted clock, and returns the line of JSON that it prints. */
  private JsonNode startAt(Cli its, String offset, String line) throws IOException {
    Path out = Files.createTempFile(home, "out", ".json");
    List<String> command = new ArrayList<>(List.of("faketime", "-m", "-f", offset));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Ratectl.class.getName()));
    command.addAll(List.of((line + " -ojson").split(" ")));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().putAll(its.variables());
    // The JVM's timers run on the monotonic clock, and spin if that is faked or "fixed" too.
    builder.environment().put("FAKETIME_DONT_FAKE_MONOTONIC", "1");
    builder.environment().put("FAKETIME_FORCE_MONOTONIC_FIX", "0");
    started.add(builder.start());
    await()
        .atMost(Duration.ofMinutes(3))
        .untilAsserted(() -> assertThat(out).content().endsWith("\n"));
    return JsonMapper.shared().readTree(Files.readString(out));
  }

  private static Instant clockOf(String gateway) throws IOException, InterruptedException {
    String date = ask(gateway, "time").headers().firstValue("Date").orElseThrow();
    return ZonedDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant();
  }

  private static HttpResponse<Void> ask(String gateway, String path)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(gateway + "/v1/ext-authz/" + path)).build();
    return HTTP.send(request, HttpResponse.BodyHandlers.discarding());
  }
}
