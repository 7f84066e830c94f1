package dev.ratectl.shell.commands.web2.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Base64;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ServeCommandTest {
  private static final String SERVE =
      "serve -o json --port 0 --admin-port 0 --decision-timeout 60s";
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void target() {
    cli =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "serve-" + UUID.randomUUID())
            .with("RATECTL_TIMEOUT", "60s");
  }

  @Test
  void itEnforcesTheShellsRulesUntilItIsInterrupted() throws Exception {
    cli.run("rules add api --target user --limit 1 --window 1h").exits(0);
    Cli.Running serve = cli.start(SERVE + " --user-header X-User");
    JsonNode listening = awaitResult(serve);
    String check = listening.get("url").asString() + "/v1/ext-authz/";
    String rules = listening.get("adminUrl").asString() + "/admin/rules";
    Path tokenFile = Path.of(listening.get("adminTokenFile").asString());
    String token = Files.readString(tokenFile).strip();

    assertThat(status(check, "X-User", "ann")).isEqualTo(200);
    assertThat(status(check, "X-User", "ann")).isEqualTo(429);
    assertThat(status(rules, "Authorization", "Bearer " + token)).isEqualTo(200);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(tokenFile)))
        .isEqualTo("rw-------");

    Cli.Run run = serve.interrupt().exits(0);

    assertThat(run.json()).isEqualTo(listening);
    assertThat(run.out() + run.err()).doesNotContain(token);
    assertThat(tokenFile).doesNotExist();
    assertThatIOException().isThrownBy(() -> status(check, "X-User", "ann"));
    assertThat(cli.json("violations").at("/user/ann").asInt()).isEqualTo(1);
  }

  @Test
  void theOperatorsTokenIsUsedAndAnUntrustedPeerIsRefused() throws Exception {
    Cli.Running serve =
        cli.with("RATECTL_ADMIN_TOKEN", "tiny-t0ken")
            .start(SERVE + " --bind localhost --trusted-proxy 10.0.0.0/8");
    JsonNode listening = awaitResult(serve);
    String metrics = listening.get("adminUrl").asString() + "/metrics";

    assertThat(status(metrics, "Authorization", "Bearer tiny-t0ken")).isEqualTo(200);
    assertThat(status(listening.get("url").asString() + "/v1/ext-authz/", "A", "b")).isEqualTo(403);
    assertThat(listening.get("adminTokenFile").isNull()).isTrue();
    assertThat(serve.interrupt().exits(0).err()).contains("short enough to guess");
  }

  @Test
  void aTokenThatAGuesserCouldKeepWaitingGetsAWarning() {
    Cli.Running serve = cli.with("RATECTL_ADMIN_TOKEN", "9f3b7c21e8a04d56b1c7e2a9").start(SERVE);
    awaitResult(serve);

    assertThat(serve.interrupt().exits(0).err()).contains("keep you out", "openssl rand -hex 32");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --port 70000                   | out of range
          --port 9090                    | both 9090
          --trusted-hop everyone         | not an address
          --admin-bind example.com       | not an IP address
          --user-header X:Y              | not a valid header name
          --jwt-audience shop            | no key
          --jwt-user-claim uid           | no key
          --jwks-url file:/keys.json     | not an HTTP or HTTPS URL
          --when-unloaded open           | fallback, allow, deny
          --state-dir x --no-saved-state | Use only one
          --dry-run                      | no dry run
          """)
  void aBadOptionStartsNothing(String options, String cause) {
    assertThat(cli.run("serve " + options).exits(64).err()).contains(cause);
  }

  @Test
  void theNamedClaimsGiveTheUserAndThePlan() throws Exception {
    cli.run("rules add pro --target user --plan pro --limit 1 --window 1h").exits(0);
    String secret = "a secret of thirty-two bytes or more";
    Cli.Running serve =
        cli.with("RATECTL_JWT_SECRET", secret)
            .start(SERVE + " --jwt-user-claim uid --jwt-plan-claim app.tier");
    String check = awaitResult(serve).get("url").asString() + "/v1/ext-authz/";
    String bearer =
        "Bearer "
            + signedToken(secret, "{\"sub\":\"x\",\"uid\":\"eve\",\"app\":{\"tier\":\"pro\"}}");

    assertThat(status(check, "Authorization", bearer)).isEqualTo(200);
    assertThat(status(check, "Authorization", bearer)).isEqualTo(429);
    serve.interrupt().exits(0);
    assertThat(cli.json("violations").at("/user/eve").asInt()).isEqualTo(1);
  }

  @Test
  void aSecretAndPublishedKeysTogetherAreRefused() {
    Cli withSecret = cli.with("RATECTL_JWT_SECRET", "hush-hush");

    assertThat(withSecret.run("serve --jwks-url http://127.0.0.1/keys").exits(64).err())
        .contains("Use only one");
  }

  @Test
  void aPortThatIsTakenIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(cli.run("serve --admin-port 0 --port", taken.getLocalPort()).exits(1).err())
          .contains("check port on 127.0.0.1:" + taken.getLocalPort());
    }
  }

  private static String signedToken(String secret, String claims) throws GeneralSecurityException {
    Base64.Encoder base64 = Base64.getUrlEncoder().withoutPadding();
    String content =
        base64.encodeToString("{\"alg\":\"HS256\"}".getBytes(UTF_8))
            + "."
            + base64.encodeToString(claims.getBytes(UTF_8));
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(secret.getBytes(UTF_8), mac.getAlgorithm()));
    return content + "." + base64.encodeToString(mac.doFinal(content.getBytes(UTF_8)));
  }

  private static JsonNode awaitResult(Cli.Running serve) {
    await()
        .atMost(Duration.ofSeconds(90))
        .until(() -> serve.out().toString().endsWith("\n") || serve.end().isDone());
    assertThat(serve.end()).as("%s%s", serve.out(), serve.err()).isNotDone();
    return JsonMapper.shared().readTree(serve.out().toString());
  }

  private static int status(String url, String header, String value)
      throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(URI.create(url)).header(header, value).build();
    return HTTP.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
  }
}
