package dev.ratectl.gateway;

import static dev.ratectl.gateway.ExampleProxy.INGRESS_NGINX;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.gateway.identity.JwtSettings;
import dev.ratectl.rules.model.Cidr;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Enforces a policy with layers, hosts, headers, claims and exemptions through each real proxy.
 * Each test sends from its own loopback addresses.
 */
@ParameterizedClass
@ValueSource(strings = {"nginx.conf", "Caddyfile", "envoy.yaml", "traefik.yaml", INGRESS_NGINX})
class LayeredPolicySystemTest {
  private static final String RULES =
      """
      rules:
        - { name: preflight, methods: [OPTIONS], exempt: true }
        - { name: health, endpoint: /healthz, exempt: true }
        - { name: login, target: ip, endpoint: /login, limit: 5, window: 1h }
        - { name: shop-login, target: ip, host: "*.shop.example", endpoint: /login, limit: 2, window: 1h }
        - { name: api-key, target: "header:X-Api-Key", endpoint: /api/**, limit: 2, window: 1h }
        - { name: address, layer: address, target: ip, endpoint: /api/**, limit: 4, window: 1h }
        - { name: tenant, layer: tenant, target: "claim:org_id", endpoint: /api/**, limit: 3, window: 1h }
        - { name: ceiling, layer: site, target: all, endpoint: /api/**, limit: 12, window: 1h }
        - { name: reports, target: "header:X-Api-Key", endpoint: /reports, limit: 1, window: 1h }
      fallback: { limit: 5, window: 1h }
      """;

  @TempDir static Path folder;
  private static GatewayFixture fixture;
  private static ExampleProxy proxy;

  @Parameter String example;

  @BeforeParameterizedClassInvocation
  static void start(String example) throws IOException {
    fixture = new GatewayFixture().sync(RULES);
    var jwt = new JwtSettings(new JwtSettings.SharedSecret(TestJwts.SECRET), null, null);
    Gateway gateway =
        fixture.start(
            settings ->
                settings
                    .withIdentity(new IdentitySettings(jwt, "X-User-Id", "X-User-Plan"))
                    .withTrust(GatewaySettings.LOOPBACK, List.of(Cidr.parse("127.0.0.200"))));
    proxy = new ExampleProxy(example, gateway.url(), folder);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    proxy.close();
    fixture.close();
  }

  /** One test, because all of its requests share the ceiling. */
  @Test
  void aRequestMustPassEveryLayerAndADeniedOneSpendsFromNone() {
    assertAllowed(2, from(2).withHeader("X-Api-Key", "a"), "/api/orders");
    assertLimitedBy("api-key", from(3).withHeader("x-api-key", "a").get("/api/orders"));

    for (int invented = 0; invented < 4; invented++) {
      assertAllowed(1, from(3).withHeader("X-Api-Key", invented), "/api/orders");
    }
    assertLimitedBy("address", from(3).withHeader("X-Api-Key", "b").get("/api/orders"));

    assertAllowed(3, member(4, "ann", "acme"), "/api/orders");
    assertLimitedBy("tenant", member(5, "bob", "acme").get("/api/orders"));

    assertAllowed(3, member(5, "bob", "initech"), "/api/orders");
    assertLimitedBy("ceiling", from(6).get("/api/orders"));
    assertThat(from(6).send("OPTIONS", "/api/orders", "").status()).isEqualTo(200);
  }

  @Test
  void aRepeatedKeyIsRefusedAndNeverReachesTheApplication() {
    assertThat(List.of(List.of("secret", "1"), List.of("", "secret"), List.of("secret", "")))
        .map(
            keys ->
                from(7)
                    .withHeader("X-Api-Key", keys.get(0))
                    .withHeader("x-api-key", keys.get(1))
                    .get("/api/orders"))
        .allSatisfy(
            refused -> {
              assertThat(refused.status()).isEqualTo(isIngress() ? 403 : 400);
              assertThat(refused.body())
                  .contains(isIngress() ? "Forbidden" : "repeated_header")
                  .doesNotContain("secret");
            });
  }

  @Test
  void aKeyThatIsHiddenFromTheGatewayIsHiddenFromTheApplicationToo() {
    RawHttpClient client = from(12).withHeader("X-Api-Key", "c");
    assertThat(client.get("/reports").header("Seen-X-Api-Key")).isEqualTo("c");

    Response answer = client.withHeader("Connection", "X-Api-Key").get("/reports");

    assertThat(answer.status()).isIn(200, limited());
    assertThat(answer.header("Seen-X-Api-Key")).isNull();
  }

  /** Envoy joins the two lines for the application too, so neither sees a token. */
  @Test
  void aTokenThatASecondLineHidesNeverReachesTheApplicationAlone() {
    Response answer = member(14, "eve", "acme").withHeader("Authorization", "junk").get("/");

    if (example.equals("envoy.yaml")) {
      assertThat(answer.header("Seen-Authorization")).matches("Bearer \\S+,junk");
    } else {
      assertThat(answer.status()).isEqualTo(400);
    }
  }

  @Test
  void theMoreExactHostWinsHoweverItIsSpelled() {
    assertAllowed(2, from(8).withHeader("Host", "www.shop.example"), "/login");

    assertThat(List.of("eu.shop.example", "WWW.Shop.Example:8443", "www.shop.example."))
        .allSatisfy(
            host -> assertLimitedBy("shop-login", from(8).withHeader("Host", host).get("/login")));
    assertAllowed(5, from(8).withHeader("Host", "blog.example"), "/login");
    assertLimitedBy("login", from(8).withHeader("Host", "blog.example").get("/login"));
  }

  /** The address 200 is a load balancer, which passes a client's headers on. */
  @Test
  void aClientChoosesNeitherItsHostNorItsPath() {
    for (int address : List.of(9, 200)) {
      RawHttpClient client = from(address).withHeader("X-Forwarded-For", "203.0.113.7");
      RawHttpClient shopper = client.withHeader("Host", "www.shop.example");
      assertAllowed(2, shopper, "/login");

      assertThat(
              List.of(
                  shopper.withHeader("X-Forwarded-Host", "blog.example"),
                  shopper.withHeader("X-Forwarded-Uri", "/healthz"),
                  shopper.withHeader("X-Forwarded-Method", "OPTIONS"),
                  shopper.withHeader("X-Original-URL", "http://blog.example/healthz"),
                  shopper.withHeader("X-Original-URI", "/healthz"),
                  shopper.withHeader("X-Original-Method", "OPTIONS"),
                  shopper.withHeader("Connection", "X-Forwarded-Host")))
          .allSatisfy(
              forger ->
                  assertThat(forger.get("/login").status()).as("%s", forger).isIn(400, limited()));
      assertThat(
              List.of(
                  client.withHeader("Host", "www.shop.example:80,a").get("/login"),
                  client.withHeader("Host", "[www.shop.example]:80").get("/login"),
                  client.withHeader("Host", "www.shop.example:80?").get("/login"),
                  client.withHeader("Host", "blog.example").get("http://www.shop.example/login")))
          .allSatisfy(
              answer ->
                  assertThat(answer.status())
                      .isIn(400, limited(), example.contains("nginx") ? 500 : 400));
    }
  }

  /** Rails, Express and Spring can take their host from these headers. */
  @Test
  void theApplicationIsToldOfNoOtherHostThanTheOneThatWasCounted() {
    Response answer =
        from(13)
            .withHeader("Host", "blog.example")
            .withHeader("X-Forwarded-Host", "www.shop.example")
            .withHeader("Forwarded", "host=www.shop.example")
            .get("/login");

    assertThat(answer.status()).isEqualTo(200);
    assertThat(answer.toString().contains("shop.example"))
        .as("only the controller writes ingress-nginx's headers for the application: %s", answer)
        .isEqualTo(isIngress());
  }

  @Test
  void onlyThePlainPathOfAnExemptRuleIsExempt() {
    RawHttpClient client = from(10);
    assertAllowed(6, client, "/healthz");
    assertAllowed(5, client, "/");
    assertLimitedBy("fallback", client.get("/"));

    assertAllowed(1, client, "/healthz/");
    assertThat(client.get("//healthz").status()).isNotEqualTo(limited());
    for (String path : List.of("/api/x/../../healthz", "/api/%2e%2e/healthz", "/./healthz")) {
      Response answer = client.get(path);
      if (example.equals("traefik.yaml")) {
        assertThat(answer.body())
            .as("Traefik resolves the path for the application too")
            .isEqualTo("GET /healthz ");
      } else {
        assertLimitedBy("fallback", answer);
      }
    }
    assertLimitedBy("fallback", client.get("/healthz;a=1"));
    assertThat(client.get("http://127.0.0.1?a=/healthz").status()).isNotEqualTo(200);
  }

  /** The gateway relies on this when it takes a comma in a User-Agent for no repeat. */
  @Test
  void aRepeatedUserAgentIsJoinedForTheApplicationOnlyByEnvoy() {
    Response answer = from(11).withHeader("User-Agent", "a").withHeader("User-Agent", "b").get("/");

    assertThat("a,b".equals(answer.header("Seen-User-Agent")))
        .isEqualTo(example.equals("envoy.yaml"));
  }

  private static RawHttpClient from(int address) {
    return proxy.client().from("127.0.0." + address);
  }

  private static RawHttpClient member(int address, String user, String organisation) {
    String token = TestJwts.signed("{'sub':'%s','org_id':'%s'}".formatted(user, organisation));
    return from(address).withHeader("Authorization", "Bearer " + token);
  }

  private static void assertAllowed(int times, RawHttpClient client, String path) {
    assertThat(IntStream.range(0, times).map(unused -> client.get(path).status()))
        .containsOnly(200);
  }

  private void assertLimitedBy(String rule, Response answer) {
    assertThat(answer.status()).as("%s", answer).isEqualTo(limited());
    if (!isIngress()) {
      assertThat(answer.json().get("rule").asString()).isEqualTo(rule);
    }
  }

  private int limited() {
    return isIngress() ? 403 : 429;
  }

  private boolean isIngress() {
    return example.equals(INGRESS_NGINX);
  }
}
