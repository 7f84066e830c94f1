package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.gateway.identity.JwtSettings;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.servers.TcpProxy;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs each example configuration in its real proxy, with only the ports changed. Each test sends
 * from its own loopback address.
 */
@ParameterizedClass
@ValueSource(strings = {"nginx.conf", "Caddyfile", "envoy.yaml", "traefik.yaml"})
class ProxiesSystemTest {
  private static final String RULES =
      """
      fallback: {limit: 1000, window: 1h}
      allow: [127.0.0.99]
      rules:
        - {name: login, target: ip, endpoint: /login, methods: [POST], limit: 2, window: 1h}
        - {name: members, target: user, endpoint: /login, limit: 3, window: 1h}
        - {name: '$host {env.HOME} "é"', target: ip, endpoint: /odd.html, limit: 1, window: 1h}
      """;

  @TempDir static Path folder;
  private static GatewayFixture fixture;
  private static TcpProxy gatewayLink;
  private static ExampleProxy proxy;
  private static RawHttpClient client;

  @Parameter String example;

  @BeforeParameterizedClassInvocation
  static void start(String example) throws IOException {
    fixture = new GatewayFixture().sync(RULES);
    var jwt = new JwtSettings(new JwtSettings.SharedSecret(TestJwts.SECRET), null, null);
    var identity = new IdentitySettings(jwt, "X-User-Id", "X-User-Plan");
    gatewayLink =
        new TcpProxy(
            fixture
                .start(
                    settings ->
                        settings
                            .withIdentity(identity)
                            .withTrust(
                                GatewaySettings.LOOPBACK, List.of(Cidr.parse("127.0.0.200"))))
                .url()
                .toString());
    proxy = new ExampleProxy(example, URI.create(gatewayLink.uri()), folder);
    client = proxy.client();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    proxy.close();
    gatewayLink.close();
    fixture.close();
  }

  @Test
  void aClientSeesItsQuotaAndThenGets429WithRetryAfter() {
    RawHttpClient ann = client.from("127.0.0.2");

    Response first = ann.post("/login?next=a", "the body");
    ann.post("/login", "");
    Response third = ann.post("/login", "the body");

    assertThat(first.body()).isEqualTo("POST /login?next=a the body");
    if (showsQuotaWhenAllowed()) {
      assertThat(first.headers())
          .containsEntry("RateLimit-Policy", "\"login\";q=2;w=3600")
          .containsEntry("RateLimit", "\"login\";r=1;t=3600")
          .containsEntry("X-RateLimit-Limit", "2")
          .containsEntry("X-RateLimit-Remaining", "1")
          .containsEntry("X-RateLimit-Reset", "3600");
    } else {
      assertThat(first.headers()).doesNotContainKey("RateLimit");
    }
    assertThat(third.header("RateLimit")).startsWith("\"login\";r=0;");
    assertThat(third.status()).isEqualTo(429);
    assertThat(Integer.parseInt(third.header("Retry-After"))).isBetween(3000, 3600);
    assertThat(third.header("Content-Type")).isEqualTo("application/problem+json");
    assertThat(third.json().get("rule").asString()).isEqualTo("login");
    assertThat(client.from("127.0.0.3").post("/login", "").status()).isEqualTo(200);
  }

  @Test
  void aForgedHeaderOrAnotherSpellingGainsNothing() {
    RawHttpClient mallory = client.from("127.0.0.4");
    mallory.post("/login", "");
    mallory.post("/login", "");

    assertThat(
            List.of(
                mallory.withHeader("X-Forwarded-For", "127.0.0.99"),
                mallory
                    .withHeader("X-Forwarded-For", "1.1.1.1")
                    .withHeader("X-Forwarded-For", "2.2.2.2,"),
                mallory.withHeader("X-Forwarded-Uri", "/free"),
                mallory.withHeader("X-Forwarded-Method", "GET"),
                mallory.withHeader("X-Original-URL", "http://a.example/free"),
                mallory.withHeader("X-User-Id", "ann").withHeader("X-User-Plan", "pro"),
                mallory.withHeader(
                    "Connection", "X-Forwarded-For, X-Forwarded-Uri, X-Forwarded-Method"),
                mallory.withHeader(
                    "Authorization", "Bearer " + TestJwts.signingInput("none", "{'id':1}") + ".")))
        .allSatisfy(forger -> assertThat(forger.post("/login", "").status()).isIn(400, 429));
    assertThat(List.of("/login/", "//login", "/LOGIN", "/%6Cogin", "/x/../login", "/login;a=1"))
        .allSatisfy(path -> assertThat(mallory.post(path, "").status()).isEqualTo(429));
  }

  @Test
  void aValidTokenIdentifiesTheUser() {
    RawHttpClient member =
        client.withHeader("Authorization", "Bearer " + TestJwts.signed("{'id':'ann'}"));

    assertThat(Stream.generate(() -> member.post("/login", "").status()).limit(3))
        .containsOnly(200);
    assertThat(member.post("/login", "").header("RateLimit")).startsWith("\"members\";r=0");
  }

  /** The examples for nginx and Caddy trust no load balancer, and count it as one client. */
  @Test
  void aForgedHeaderGainsNothingThroughALoadBalancer() {
    RawHttpClient balancer = client.from("127.0.0.200");
    RawHttpClient mallory =
        balancer
            .withHeader("X-Forwarded-For", "127.0.0.99, 203.0.113.7")
            .withHeader("X-Forwarded-Uri", "/free")
            .withHeader("X-Forwarded-Method", "GET");

    assertThat(Stream.generate(() -> mallory.post("/login", "").status()).limit(3))
        .containsExactly(200, 200, 429);
    assertThat(balancer.withHeader("X-Forwarded-For", "203.0.113.8").post("/login", "").status())
        .isEqualTo(List.of("traefik.yaml", "envoy.yaml").contains(example) ? 200 : 429);
  }

  @Test
  void aBlockIsEnforced() {
    fixture.applyIncident(Action.block(Subject.address("127.0.0.5"), null));

    Response refused =
        eventually()
            .until(() -> client.from("127.0.0.5").get("/"), answer -> answer.status() == 403);

    assertThat(refused.json().get("reason").asString()).isEqualTo("blocked");
    assertThat(client.from("127.0.0.5").withHeader("X-Forwarded-For", "1.1.1.1").get("/").status())
        .isEqualTo(403);
  }

  @Test
  void aPauseIsEnforced() {
    fixture.whilePaused(
        () -> {
          Response refused = client.get("/");
          assertThat(refused.status()).isEqualTo(example.startsWith("envoy") ? 429 : 503);
          assertThat(refused.json().get("reason").asString()).isEqualTo("paused");
        });
  }

  @Test
  void anAddressOnTheAllowListPassesWithNoQuota() {
    Response exempt = client.from("127.0.0.99").post("/login", "x");

    assertThat(exempt.body()).isEqualTo("POST /login x");
    assertThat(exempt.headers()).doesNotContainKeys("RateLimit", "X-RateLimit-Limit");
  }

  @Test
  void anUnusualButHonestRequestPasses() {
    assertThat(client.withHeader("Cookie", "c=" + "x".repeat(7_000)).get("/a%2Fb/%E9?c=[1]").body())
        .isEqualTo("GET /a%2Fb/%E9?c=[1] ");
  }

  @Test
  void aRuleNameIsNotInterpretedByTheProxy() {
    RawHttpClient odd = client.from("127.0.0.6");

    Response allowed = odd.get("/odd.html");
    Response refused = odd.get("/odd.html");

    assertThat((showsQuotaWhenAllowed() ? allowed : refused).header("RateLimit"))
        .startsWith("\"$host %7Benv.HOME%7D \\\"%C3%A9\\\"\";");
    assertThat(refused.header("Content-Type")).isEqualTo("application/problem+json");
    assertThat(refused.json().get("rule").asString()).isEqualTo("$host {env.HOME} \"é\"");
  }

  @Test
  void withTheGatewayUnreachableNoRequestIsAllowed() {
    gatewayLink.cut();
    try {
      assertThat(client.get("/").status()).isBetween(500, 503);
    } finally {
      gatewayLink.restore();
    }
    eventually().until(() -> client.get("/").status() == 200);
  }

  private boolean showsQuotaWhenAllowed() {
    return !example.equals("traefik.yaml");
  }
}
