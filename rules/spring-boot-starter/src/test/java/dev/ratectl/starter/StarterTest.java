package dev.ratectl.starter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.SharedServers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;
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
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.data.mongodb.core.MongoTemplate;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * Runs two real applications, which use Spring Security and have their own MongoDB and Redis
 * settings.
 */
class StarterTest {
  private static final String NAMESPACE = "starter-" + UUID.randomUUID();
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final SecretKey JWT_KEY = new SecretKeySpec(new byte[32], "HmacSHA256");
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
        - {name: ping, endpoint: /ping, exempt: true}
        - {name: pings, target: ip, endpoint: /ping, limit: 1000, window: 1h}
      """;

  private static Web2Plane operator;
  private static ConfigurableApplicationContext direct;
  private static ConfigurableApplicationContext behindAProxy;

  @EnableAutoConfiguration
  static class Shop {
    @Bean
    RouterFunction<ServerResponse> pages() {
      return RouterFunctions.route(
          RequestPredicates.path("/error").negate(), any -> ServerResponse.ok().body("in"));
    }

    @Bean
    SecurityFilterChain security(HttpSecurity http) {
      return http.csrf(csrf -> csrf.disable())
          .httpBasic(Customizer.withDefaults())
          .formLogin(Customizer.withDefaults())
          .oauth2ResourceServer(
              server ->
                  server.jwt(jwt -> jwt.decoder(NimbusJwtDecoder.withSecretKey(JWT_KEY).build())))
          .build();
    }

    /** By default, Spring Security refuses a path with parameters before the filter sees it. */
    @Bean
    HttpFirewall firewall() {
      StrictHttpFirewall firewall = new StrictHttpFirewall();
      firewall.setAllowSemicolon(true);
      return firewall;
    }

    @Bean
    @ConditionalOnProperty("shop.plans")
    IdentityResolver plans() {
      return request -> new Identity(request.getRemoteUser(), "pro");
    }
  }

  @BeforeAll
  static void start() {
    operator =
        Web2Plane.open(
            PlaneSettings.of(SharedServers.redisUri(), SharedServers.mongoUri())
                .withNamespace(NAMESPACE)
                .withTimeout(TIMEOUT));
    var plan =
        operator.revisions().plan(RuleFile.parse(RULES, "test").rules(), OptionalLong.empty());
    operator.revisions().apply(plan, "operator", null);
    direct =
        run(
            "--server.forward-headers-strategy=framework",
            "--server.http2.enabled=true",
            "--ratectl.before-authentication=/login");
    behindAProxy = run("--ratectl.trusted-hops=127.0.0.0/8", "--shop.plans=true");
  }

  @AfterAll
  static void stop() {
    direct.close();
    behindAProxy.close();
    operator.close();
  }

  @Test
  void theSixthRequestOverTwoApplicationsIsRefused() {
    List<HttpResponse<String>> answers =
        IntStream.range(0, 6).mapToObj(i -> get(alternatingApplication(i), "/")).toList();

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
                    i -> () -> get(alternatingApplication(i), "/busy").statusCode())
                .toList());
    clients.shutdown();

    assertThat(statuses).extracting(Future::get).containsOnly(200, 429);
    assertThat(statuses).extracting(Future::get).filteredOn(status -> status == 200).hasSize(100);
  }

  @Test
  void forgedHeadersAndOtherSpellingsGainNothingEvenWhereSpringTrustsThem() {
    assertThat(get(direct, "/once").statusCode()).isEqualTo(200);

    assertThat(
            List.of(
                get(direct, "/once", "X-Forwarded-For", "1.1.1.1"),
                get(direct, "/once", "Forwarded", "for=2.2.2.2"),
                get(direct, "/once", "X-Forwarded-Prefix", "/other"),
                get(direct, "/%6Fnce/"),
                get(direct, "/ONCE")))
        .extracting(HttpResponse::statusCode)
        .containsOnly(429);
  }

  @Test
  void twoClientsBehindATrustedHopAreTwoCallers() {
    assertThat(List.of("1.1.1.1", "2.2.2.2", "9.9.9.9, 1.1.1.1"))
        .extracting(client -> get(behindAProxy, "/hop", "X-Forwarded-For", client).statusCode())
        .containsExactly(200, 200, 429);
  }

  @Test
  void aCallerWhoseAddressCannotBeReadIsNeverAllowListed() {
    assertThat(List.of("unknown, 127.0.0.5", "_hidden, 127.0.0.5", "127.0.0.5"))
        .extracting(client -> get(behindAProxy, "/hop", "X-Forwarded-For", client).statusCode())
        .containsExactly(200, 429, 200);
  }

  @Test
  void anUnreadableAddressFromTheContainerIsNeverAllowListed() {
    List<Request> decided = new ArrayList<>();
    RequestDecider recording =
        (request, cost) -> {
          decided.add(request);
          return direct.getBean(Enforcer.class).decide(request, cost);
        };
    var filter =
        new RateLimitFilter(
            recording, any -> Identity.ANONYMOUS, direct.getBean(RatectlProperties.class));

    assertThat(List.of("unknown", "203.0.113.7:5678"))
        .allSatisfy(
            remote -> {
              var request = new MockHttpServletRequest("GET", "/me");
              request.setRemoteAddr(remote);
              filter.doFilter(request, new MockHttpServletResponse(), new MockFilterChain());
            });

    assertThat(decided)
        .map(request -> request.address() + " " + request.addressUnreadable())
        .containsExactly("127.0.0.1 true", "203.0.113.7 false");
  }

  @Test
  void theUserComesFromTheApplicationsAuthenticationAndThePlanFromItsResolver() {
    String ann = "Basic " + Base64.getEncoder().encodeToString("ann:secret".getBytes(UTF_8));

    assertThat(policy(get(direct, "/me"))).contains("open");
    assertThat(policy(get(direct, "/me", "Authorization", ann))).contains("member");
    assertThat(policy(get(behindAProxy, "/me", "Authorization", ann))).contains("pro");
  }

  @Test
  void theHostComesFromTheHostHeaderEvenWhereSpringTrustsAnother() throws IOException {
    assertThat(rawGet("/me", "Host: WWW.shop.example:8443\r\nX-Forwarded-Host: a.example"))
        .contains("\"shop\";q=9");
    assertThat(policy(get(direct, "/me", "X-Forwarded-Host", "www.shop.example"))).contains("open");
  }

  /** The first request upgrades the connection, so only the second has no Host header. */
  @Test
  void overHttp2TheHostIsTheAuthority() {
    var http2 =
        request(direct, "/h2")
            .version(HttpClient.Version.HTTP_2)
            .header("X-Forwarded-Host", "a.example");

    assertThat(List.of(send(http2), send(http2)))
        .allSatisfy(
            answer -> {
              assertThat(answer.version()).isEqualTo(HttpClient.Version.HTTP_2);
              assertThat(policy(answer)).contains("local");
            });
  }

  @Test
  void aHeaderIsCountedAsTheGatewayCountsItAndMustNotBeRepeated() throws IOException {
    direct
        .getBean(Enforcer.class)
        .decide(Request.of("::1", "/keyed").withHeader("X-Api-Key", "clé"), 1);

    assertThat(rawGet("/keyed", "Host: a\r\nx-api-key: clé")).startsWith("HTTP/1.1 429");
    assertThat(get(direct, "/keyed", "X-Api-Key", "b").statusCode()).isEqualTo(200);
    assertThat(rawGet("/keyed", "Host: a\r\nX-Api-Key: secret\r\nx-api-key: c"))
        .startsWith("HTTP/1.1 400")
        .contains("repeated_header")
        .doesNotContain("secret");
  }

  @Test
  void theClaimsComeFromTheTokenThatSpringSecurityVerified() {
    assertThat(List.of(bearer("ann", 7), bearer("bob", 7), bearer("bob", 8)))
        .extracting(token -> get(direct, "/me/org", "Authorization", token).statusCode())
        .containsExactly(200, 429, 200);
    assertThat(policy(get(direct, "/me/org"))).contains("anyone");
  }

  @Test
  void anExemptRuleSeesTheRawPath() {
    assertThat(get(direct, "/ping").headers().firstValue("RateLimit")).isEmpty();
    assertThat(policy(get(direct, "/ping;a=1"))).contains("pings");
  }

  @Test
  void aFormLoginThatSpringSecurityAnswersIsLimitedAndCountedOnce() {
    var guess = request(direct, "/login").POST(HttpRequest.BodyPublishers.noBody());
    var page = request(direct, "/login").PUT(HttpRequest.BodyPublishers.noBody());

    assertThat(List.of(page, guess, guess))
        .extracting(request -> send(request).statusCode())
        .containsExactly(200, 302, 429);
  }

  @Test
  void aPauseStopsAllButTheHealthChecks() {
    applyIncident(Action.pause());
    try {
      await().atMost(TIMEOUT).until(() -> get(direct, "/me").statusCode() == 503);

      assertThat(get(direct, "/actuator/health/liveness").statusCode()).isEqualTo(200);
      assertThat(get(direct, "/actuator/healthy").statusCode()).isEqualTo(503);
      assertThat(get(direct, "/actuator/health/../../me").statusCode()).isNotEqualTo(200);
    } finally {
      applyIncident(Action.resume());
      await().atMost(TIMEOUT).until(() -> get(direct, "/me").statusCode() == 200);
      await().atMost(TIMEOUT).until(() -> get(behindAProxy, "/me").statusCode() == 200);
    }
  }

  @Test
  void theApplicationKeepsItsOwnStores() {
    assertThat(direct.getBean(MongoTemplate.class).getDb().getName()).isEqualTo("shop");
    assertThat(direct.getBean(LettuceConnectionFactory.class).getDatabase()).isEqualTo(7);
  }

  private static ConfigurableApplicationContext run(String... more) {
    List<String> arguments = new ArrayList<>(List.of(more));
    arguments.addAll(
        List.of(
            "--ratectl.redis=" + SharedServers.redisUri(),
            "--ratectl.namespace=" + NAMESPACE,
            "--ratectl.decision-timeout=60s",
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.mongodb.uri=" + SharedServers.mongoUri(),
            "--spring.mongodb.database=shop",
            "--spring.data.redis.host=" + URI.create(SharedServers.redisUri()).getHost(),
            "--spring.data.redis.port=" + URI.create(SharedServers.redisUri()).getPort(),
            "--spring.data.redis.database=7",
            "--spring.security.user.name=ann",
            "--spring.security.user.password=secret",
            "--spring.main.banner-mode=off",
            "--logging.level.root=warn"));
    return SpringApplication.run(Shop.class, arguments.toArray(String[]::new));
  }

  private static void applyIncident(Action action) {
    operator.incidents().apply(operator.incidents().plan(action), "operator", null);
  }

  private static ConfigurableApplicationContext alternatingApplication(int turn) {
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

  /** The JDK's client sends neither a Host of our choice nor UTF-8. */
  private static String rawGet(String path, String headers) throws IOException {
    int port = direct.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      String request =
          "GET %s HTTP/1.1\r\n%s\r\nConnection: close\r\n\r\n".formatted(path, headers);
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static String policy(HttpResponse<String> answer) {
    return answer.headers().firstValue("RateLimit-Policy").orElseThrow();
  }

  private static HttpResponse<String> get(
      ConfigurableApplicationContext app, String path, String... header) {
    return send(header.length == 0 ? request(app, path) : request(app, path).headers(header));
  }

  private static HttpRequest.Builder request(ConfigurableApplicationContext app, String path) {
    String port = app.getEnvironment().getProperty("local.server.port");
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    try {
      return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
