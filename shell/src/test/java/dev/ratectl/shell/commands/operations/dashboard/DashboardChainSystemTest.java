package dev.ratectl.shell.commands.operations.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The chain on the dashboard of {@code serve}, read from the sandbox's node. */
class DashboardChainSystemTest {
  private static final String TOKEN = "0123456789abcdef0123456789abcdef";
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir Path home;
  private Cli.Running serve;
  private URI dashboard;

  @AfterEach
  void stop() {
    serve.interrupt().exits(0);
  }

  @Test
  void theChainIsFollowedWithoutAKeyAndOnlyOnceAPageAsks() throws Exception {
    JsonNode config = SharedSandbox.CLI.json("chain show");
    try (FaultyProxy node = new FaultyProxy(SharedSandbox.get("rpcUrl"), Call::forward)) {
      start(withChainAt(node.url()).with("RATECTL_KEYPAIR", home.resolve("missing.json")));
      get("/rules");
      assertThat(node.calls()).isEmpty();

      assertThat(awaitText("/", ">running<"))
          .contains(config.get("admin").asString(), config.get("inEffect").asString());

      SharedSandbox.CLI.run("pause --reason by-the-test").exits(0);
      try {
        assertThat(awaitText("/", ">paused<")).contains("ratectl resume --plane chain");
        assertThat(awaitText("/audit", "The chain was read at")).contains("by-the-test");
      } finally {
        SharedSandbox.CLI.run("resume").exits(0);
      }
      assertThat(node.sent()).isEmpty();
    }
  }

  @Test
  void aNodeThatNeverAnswersHoldsUpNeitherAPageNorTheStop() throws Exception {
    try (FaultyProxy node = new FaultyProxy(SharedSandbox.get("rpcUrl"), Call::hang)) {
      start(withChainAt(node.url()).with("RATECTL_TIMEOUT", "1h"));
      get("/");
      await().atMost(PATIENCE).until(() -> !node.calls().isEmpty());

      assertThat(get("/")).contains("state unknown", "Top offenders");
      serve.interrupt();
    }
  }

  @Test
  void theSecretsOfANodeReachNoPageEvenIfTheNodeRepeatsThem() throws Exception {
    FaultyProxy.Behaviour echo =
        call -> Reply.error(-32600, "Refused <b>" + call.target() + " " + call.header("X-Key"));
    try (FaultyProxy node = new FaultyProxy(SharedSandbox.get("rpcUrl"), echo)) {
      start(
          withChainAt(node.url() + "/path-s3cret-1?api-key=query-s3cret-2")
              .with("RATECTL_RPC_HEADER", "X-Key: header-s3cret-3")
              .with("RATECTL_TIMEOUT", "3s"));

      assertThat(awaitText("/", "The chain could not be read."))
          .contains("state unknown", "Refused")
          .doesNotContain("s3cret", "<b>");
      assertThat(awaitText("/audit", "Refused")).doesNotContain("s3cret", "<b>");
    }
  }

  @Test
  void aChainThatLacksASettingSaysWhichAndTheGatewayRuns() throws Exception {
    start(withStores().with("RATECTL_URL", SharedSandbox.get("rpcUrl")));

    assertThat(awaitText("/", "The chain could not be read.")).contains("--program-id");
  }

  @Test
  void theSolanaCliConfigurationAloneIsNoChain() throws Exception {
    Path folder = Files.createDirectories(home.resolve(".config/solana/cli"));
    Files.writeString(folder.resolve("config.yml"), "json_rpc_url: " + SharedSandbox.get("rpcUrl"));
    start(withStores());

    assertThat(get("/")).contains("Top offenders").doesNotContain("Chain plane");
  }

  private Cli withStores() {
    return Cli.in(home)
        .with("RATECTL_REDIS", SharedSandbox.get("redisUri"))
        .with("RATECTL_MONGO", SharedSandbox.get("mongoUri"))
        .with("RATECTL_NAMESPACE", "dashboard-chain")
        .with("RATECTL_ADMIN_TOKEN", TOKEN);
  }

  private Cli withChainAt(String url) {
    return withStores()
        .with("RATECTL_URL", url)
        .with("RATECTL_PROGRAM_ID", SharedSandbox.get("programId"));
  }

  private void start(Cli cli) {
    serve = cli.start("serve -o json --port 0 --admin-port 0");
    await()
        .atMost(PATIENCE)
        .until(() -> serve.out().toString().endsWith("\n") || serve.end().isDone());
    assertThat(serve.end()).as("%s%s", serve.out(), serve.err()).isNotDone();
    dashboard =
        URI.create(JsonMapper.shared().readTree(serve.out().toString()).get("adminUrl").asString());
  }

  private String awaitText(String path, String text) {
    return await().atMost(PATIENCE).until(() -> get(path), page -> page.contains(text));
  }

  private String get(String path) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(dashboard.resolve(path))
            .header("Authorization", "Bearer " + TOKEN)
            .timeout(PATIENCE)
            .build();
    return HTTP.send(request, HttpResponse.BodyHandlers.ofString()).body();
  }
}
