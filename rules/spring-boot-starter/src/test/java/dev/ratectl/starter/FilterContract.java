package dev.ratectl.starter;

import static dev.ratectl.starter.TestHttp.policy;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.model.Request;
import dev.ratectl.servers.SharedServers;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;

/** What an application answers on either web stack. Each suite runs two real applications. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class FilterContract {
  static final SecretKey JWT_KEY = new SecretKeySpec(new byte[32], "HmacSHA256");
  static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final String RULES =
      """
      allow: [127.0.0.5]
      rules:
        - {name: all, target: ip, limit: 5, window: 1h}
        - {name: busy, target: ip, endpoint: /busy, limit: 100, window: 1h}
        - {name: once, target: ip, endpoint: /once, limit: 1, window: 1h}
        - {name: login, target: ip, endpoint: /login, limit: 2, window: 1h}
        - {name: hop, target: ip, endpoint: /hop, limit: 1, window: 1h}
        - {name: open, target: ip, endpoint: /me, limit: 1000000, window: 1h}
        - {name: member, target: user, endpoint: /me, limit: 10, window: 1h}
        - {name: pro, target: user, plan: pro, endpoint: /me, limit: 20, window: 1h}
        - {name: shop, target: ip, host: "*.shop.example", endpoint: /me, limit: 9, window: 1h}
        - {name: local, target: ip, host: 127.0.0.1, endpoint: /h2, limit: 9, window: 1h}
        - {name: key, target: "header:X-Api-Key", endpoint: /keyed, limit: 1, window: 1h}
        - {name: tenant, target: "claim:https://shop.example/org.id", endpoint: /me/org, limit: 1, window: 1h}
        - {name: anyone, target: ip, endpoint: /me/org, limit: 1000, window: 1h}
        - {name: thread, target: ip, endpoint: /thread, limit: 1000, window: 1h}
        - {name: ping, endpoint: /ping, exempt: true}
        - {name: pings, target: ip, endpoint: /ping, limit: 1000, window: 1h}
      """;

  final TestNamespace namespace = new TestNamespace();
  ConfigurableApplicationContext directApplication;
  TestHttp direct;
  private ConfigurableApplicationContext proxiedApplication;
  private TestHttp behindAProxy;

  /** Starts the application, with a forward-headers strategy that makes it believe every client. */
  abstract ConfigurableApplicationContext run(List<String> options);

  @BeforeAll
  void start() {
    namespace.sync(RULES);
    directApplication =
        run(withStores("--server.http2.enabled=true", "--ratectl.before-authentication=/login"));
    proxiedApplication = run(withStores("--ratectl.trusted-hops=127.0.0.0/8", "--shop.plans=true"));
    direct = TestHttp.of(directApplication);
    behindAProxy = TestHttp.of(proxiedApplication);
  }

  @AfterAll
  void stop() {
    directApplication.close();
    proxiedApplication.close();
    namespace.close();
  }

  @Test
  void theSixthRequestOverTwoApplicationsIsRefused() {
    List<HttpResponse<String>> answers =
        IntStream.range(0, 6).mapToObj(i -> alternatingApplication(i).get("/")).toList();

    assertThat(answers)
        .extracting(HttpResponse::statusCode)
        .containsExactly(200, 200, 200, 200, 200, 429);
    assertThat(answers.get(0).body()).isEqualTo("in");
    assertThat(answers.get(0).headers().firstValue("RateLimit")).hasValue("\"all\";r=4;t=3600");
    assertThat(answers.get(5).headers().firstValue("Retry-After")).isPresent();
    assertThat(answers.get(5).headers().firstValue("Content-Type"))
        .hasValue("application/problem+json");
    assertThat(answers.get(5).body()).contains("\"status\":429", "\"rule\":\"all\"");
  }

  @Test
  void sixtyFourClientsGetExactlyTheLimit() throws InterruptedException {
    ExecutorService clients = Executors.newFixedThreadPool(64);
    List<Future<Integer>> statuses =
        clients.invokeAll(
            IntStream.range(0, 320)
                .<Callable<Integer>>mapToObj(
                    i -> () -> alternatingApplication(i).get("/busy").statusCode())
                .toList());
    clients.shutdown();

    assertThat(statuses).extracting(Future::get).containsOnly(200, 429);
    assertThat(statuses).extracting(Future::get).filteredOn(status -> status == 200).hasSize(100);
  }

  @Test
  void forgedHeadersAndOtherSpellingsGainNothingEvenWhereSpringTrustsThem() {
    assertThat(direct.get("/once").statusCode()).isEqualTo(200);

    assertThat(
            List.of(
                direct.get("/once", "X-Forwarded-For", "1.1.1.1"),
                direct.get("/once", "Forwarded", "for=2.2.2.2"),
                direct.get("/once", "X-Forwarded-Prefix", "/other"),
                direct.get("/%6Fnce/"),
                direct.get("/once;a=1"),
                direct.get("/ONCE")))
        .extracting(HttpResponse::statusCode)
        .containsOnly(429);
  }

  @Test
  void twoClientsBehindATrustedHopAreTwoCallers() {
    assertThat(List.of("1.1.1.1", "2.2.2.2", "9.9.9.9, 1.1.1.1"))
        .extracting(client -> behindAProxy.get("/hop", "X-Forwarded-For", client).statusCode())
        .containsExactly(200, 200, 429);
  }

  @Test
  void aCallerWhoseAddressCannotBeReadIsNeverAllowListed() {
    assertThat(List.of("unknown, 127.0.0.5", "_hidden, 127.0.0.5", "127.0.0.5"))
        .extracting(client -> behindAProxy.get("/hop", "X-Forwarded-For", client).statusCode())
        .containsExactly(200, 429, 200);
  }

  @Test
  void theUserComesFromTheApplicationsAuthenticationAndThePlanFromItsResolver() {
    String ann = "Basic " + Base64.getEncoder().encodeToString("ann:secret".getBytes(UTF_8));

    assertThat(policy(direct.get("/me"))).contains("open");
    assertThat(policy(direct.get("/me", "Authorization", ann))).contains("member");
    assertThat(policy(behindAProxy.get("/me", "Authorization", ann))).contains("pro");
  }

  @Test
  void theHostComesFromTheHostHeaderEvenWhereSpringTrustsAnother() {
    assertThat(direct.rawGet("/me", "Host: WWW.shop.example:8443\r\nX-Forwarded-Host: a.example"))
        .contains("\"shop\";q=9");
    assertThat(policy(direct.get("/me", "X-Forwarded-Host", "www.shop.example"))).contains("open");
  }

  /** The first request upgrades the connection, so only the second has no Host header. */
  @Test
  void overHttp2TheHostIsTheAuthority() {
    var http2 =
        direct
            .request("/h2")
            .version(HttpClient.Version.HTTP_2)
            .header("X-Forwarded-Host", "a.example");

    assertThat(List.of(direct.send(http2), direct.send(http2)))
        .allSatisfy(
            answer -> {
              assertThat(answer.version()).isEqualTo(HttpClient.Version.HTTP_2);
              assertThat(policy(answer)).contains("local");
            });
  }

  @Test
  void aHeaderIsCountedAsTheGatewayCountsItAndMustNotBeRepeated() {
    directApplication
        .getBean(Enforcer.class)
        .decide(Request.of("::1", "/keyed").withHeader("X-Api-Key", "clé"), 1);

    assertThat(direct.rawGet("/keyed", "Host: a\r\nx-api-key: clé")).startsWith("HTTP/1.1 429");
    assertThat(direct.get("/keyed", "X-Api-Key", "b").statusCode()).isEqualTo(200);
    assertThat(direct.rawGet("/keyed", "Host: a\r\nX-Api-Key: secret\r\nx-api-key: c"))
        .startsWith("HTTP/1.1 400")
        .contains("repeated_header")
        .doesNotContain("secret");
  }

  @Test
  void theClaimsComeFromTheTokenThatSpringSecurityVerified() {
    assertThat(List.of(bearer("ann", 7), bearer("bob", 7), bearer("bob", 8)))
        .extracting(token -> direct.get("/me/org", "Authorization", token).statusCode())
        .containsExactly(200, 429, 200);
    assertThat(policy(direct.get("/me/org"))).contains("anyone");
  }

  @Test
  void anExemptRuleSeesTheRawPath() {
    assertThat(direct.get("/ping").headers().firstValue("RateLimit")).isEmpty();
    assertThat(policy(direct.get("/ping;a=1"))).contains("pings");
  }

  @Test
  void aFormLoginThatSpringSecurityAnswersIsLimitedAndCountedOnce() {
    var guess = direct.request("/login").POST(HttpRequest.BodyPublishers.noBody());
    var page = direct.request("/login").PUT(HttpRequest.BodyPublishers.noBody());

    assertThat(List.of(page, guess, guess))
        .extracting(request -> direct.send(request).statusCode())
        .containsExactly(200, 302, 429);
  }

  @Test
  void aPauseStopsAllButTheHealthChecks() {
    namespace.apply(Action.pause());
    try {
      await().atMost(TIMEOUT).until(() -> direct.get("/me").statusCode() == 503);

      assertThat(direct.get("/actuator/health/liveness").statusCode()).isEqualTo(200);
      assertThat(direct.get("/actuator/healthy").statusCode()).isEqualTo(503);
      assertThat(direct.get("/actuator/health/../../me").statusCode()).isNotEqualTo(200);
    } finally {
      namespace.apply(Action.resume());
      await().atMost(TIMEOUT).until(() -> direct.get("/me").statusCode() == 200);
      await().atMost(TIMEOUT).until(() -> behindAProxy.get("/me").statusCode() == 200);
    }
  }

  private TestHttp alternatingApplication(int turn) {
    return turn % 2 == 0 ? direct : behindAProxy;
  }

  private static String bearer(String user, int organisation) {
    JwtClaimsSet claims =
        JwtClaimsSet.builder()
            .subject(user)
            .expiresAt(Instant.now().plusSeconds(600))
            .claim("https://shop.example/org", Map.of("id", organisation))
            .build();
    return "Bearer "
        + NimbusJwtEncoder.withSecretKey(JWT_KEY)
            .build()
            .encode(JwtEncoderParameters.from(claims))
            .getTokenValue();
  }

  /** The applications have their own MongoDB and Redis settings, and one user. */
  List<String> withStores(String... more) {
    URI redis = URI.create(SharedServers.redisUri());
    return namespace.options(
        List.of(
            "--ratectl.redis=" + redis,
            "--spring.mongodb.uri=" + SharedServers.mongoUri(),
            "--spring.mongodb.database=shop",
            "--spring.data.redis.host=" + redis.getHost(),
            "--spring.data.redis.port=" + redis.getPort(),
            "--spring.data.redis.database=7",
            "--spring.security.user.name=ann",
            "--spring.security.user.password=secret"),
        more);
  }
}
