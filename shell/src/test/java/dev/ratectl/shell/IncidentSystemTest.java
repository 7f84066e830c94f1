package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import dev.ratectl.shell.commands.operations.guard.RunningGuard;
import dev.ratectl.shell.commands.operations.guard.WebhookReceiver;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Plays the runbook's incident on both planes. Every attacker stays within its own limit. */
class IncidentSystemTest {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final String CUSTOMER = "198.51.100.7";
  private static final String BOTNET = "203.0.113.0/24";
  private static final List<String> BOTS =
      IntStream.rangeClosed(1, 40).mapToObj(host -> "203.0.113." + host).toList();

  @TempDir Path home;
  private TestOperator operator;
  private Cli admin;
  private Cli guardian;
  private Cli.Running serve;
  private URI check;

  @BeforeEach
  void prepareOnAQuietDay() {
    TestChain chain = TestChain.shared();
    operator = TestOperator.in(home, TestLimiter.deploy(chain));
    admin =
        operator
            .cli()
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "incident-" + UUID.randomUUID().toString().substring(0, 8))
            .with("RATECTL_TIMEOUT", "90s")
            .with("RATECTL_AUTHOR", "on-call");
    Keypair guardianKey = chain.funded();
    guardian = admin.with("RATECTL_KEYPAIR", operator.keyFile(guardianKey));
    admin.run("chain guardian set", guardianKey).exits(0);
    admin
        .reading("rules: [{ name: api, target: ip, limit: 100, window: 1h }]")
        .run("rules sync - --reason launch")
        .exits(0);

    serve = admin.start("serve -o json --port 0 --admin-port 0");
    await().atMost(PATIENCE).until(() -> serve.out().toString().endsWith("\n"));
    check =
        URI.create(JsonMapper.shared().readTree(serve.out().toString()).get("url").asString())
            .resolve("/v1/check");
  }

  @AfterEach
  void stopTheGateway() {
    serve.interrupt().exits(0);
  }

  @Test
  void aFloodIsDetectedTracedBlockedAndWrittenUp() throws IOException {
    Keypair customer = operator.limiter().client();
    List<Keypair> wallets = Stream.generate(operator.limiter()::client).limit(7).toList();

    try (var webhook = new WebhookReceiver(post -> 200);
        var guard =
            RunningGuard.start(
                guardian, "--plane all --pause-above 20/10m --webhook", webhook.url())) {
      operator.as(customer).run("client consume").exits(0);
      assertThat(decide(CUSTOMER)).isEqualTo("allowed");

      flood(wallets);
      assertThat(webhook.awaitPosts(2))
          .extracting(
              post ->
                  post.json().get("event").asString() + " " + post.json().get("plane").asString())
          .containsExactlyInAnyOrder("paused chain", "paused web2");
      assertThat(operator.denialReason(customer)).isEqualTo("ProgramPaused");
      await().atMost(PATIENCE).until(() -> decide(BOTS.get(0)).equals("paused"));

      blockWhatTopNames(wallets);
      admin.run("resume --plane all --reason", "the source is blocked").exits(0);

      await().atMost(PATIENCE).until(() -> decide(CUSTOMER).equals("allowed"));
      await().atMost(PATIENCE).until(() -> decide(BOTS.get(0)).equals("blocked"));
      assertThat(BOTS).allMatch(bot -> decide(bot).equals("blocked"));
      assertThat(operator.denialReason(wallets.get(0))).isEqualTo("ClientBlocked");
      operator.as(customer).run("client consume").exits(0);
      guard.awaitEvents("watching", "paused", "paused", "resumed", "resumed");
      assertThat(operator.isPaused()).isFalse();
    }
    checkTheStory(wallets);
  }

  private void flood(List<Keypair> wallets) {
    BOTS.forEach(this::decide);
    for (Keypair wallet : wallets) {
      for (int request = 0; request < 3; request++) {
        assertThat(operator.as(wallet).run("client consume").exitCode()).isIn(0, 3);
      }
    }
  }

  private void blockWhatTopNames(List<Keypair> wallets) {
    JsonNode top =
        await()
            .atMost(PATIENCE)
            .until(
                () -> guardian.json("top --by network --limit 7"),
                found -> found.at("/web2/0/requests").asLong(0) > BOTS.size());
    List<String> named =
        top.get("chain").valueStream().map(row -> row.get("caller").asString()).toList();
    assertThat(top.at("/web2/0/caller").asString()).isEqualTo(BOTNET);
    assertThat(top.at("/web2/0/denied").asLong()).isPositive();
    assertThat(named)
        .containsExactlyInAnyOrderElementsOf(wallets.stream().map(Keypair::toString).toList());

    guardian.reading(BOTNET).run("caller block --file - --list botnet --reason flood").exits(0);
    guardian.run("client block --reason flood", named.toArray()).exits(0);

    JsonNode after = guardian.json("top --by network");
    assertThat(List.of(after.at("/web2/0"), after.at("/chain/0")))
        .allMatch(row -> row.get("blocked").asBoolean());
  }

  private void checkTheStory(List<Keypair> wallets) throws IOException {
    Path report = home.resolve("incident.md");
    JsonNode events = admin.json("audit --since 1h --report", report).get("events");

    assertThat(actionsOn("web2", events)).containsExactly("rules", "pause", "block", "resume");
    assertThat(actionsOn("chain", events))
        .containsSubsequence("pause", "block", "resume")
        .filteredOn("block"::equals)
        .hasSameSizeAs(wallets);
    assertThat(
            events.valueStream().map(event -> Instant.parse(event.get("time").asString())).toList())
        .isSorted();
    assertThat(Files.readString(report))
        .contains("the source is blocked", "on-call", wallets.get(0).toString(), "203.0.113.");
  }

  private static List<String> actionsOn(String plane, JsonNode events) {
    return events
        .valueStream()
        .filter(event -> event.get("plane").asString().equals(plane))
        .map(event -> event.get("action").asString())
        .toList();
  }

  /** Returns the gateway's reason for its decision. */
  private String decide(String address) {
    HttpRequest request =
        HttpRequest.newBuilder(check)
            .POST(HttpRequest.BodyPublishers.ofString("{\"ip\": \"" + address + "\"}"))
            .build();
    String body = HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join().body();
    return JsonMapper.shared().readTree(body).get("reason").asString();
  }
}
