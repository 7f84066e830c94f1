package dev.ratectl.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.gateway.identity.JwtSettings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where each check route finds the host, the headers and the raw path. */
class HostsAndHeadersTest {
  private static final String RULES =
      """
      fallback: {limit: 1000, window: 1h}
      rules:
        - {name: health, endpoint: /healthz, exempt: true}
        - {name: login, target: ip, endpoint: /login, limit: 1000, window: 1h}
        - {name: key, target: "header:X-Api-Key", endpoint: /api, limit: 1000, window: 1h}
        - {name: agent, target: "header:User-Agent", endpoint: /agent, limit: 1000, window: 1h}
        - {name: member, target: user, endpoint: /me, limit: 1000, window: 1h}
      """;
  private static final String HOST_RULE =
      "  - {name: shop, target: ip, host: shop.example, endpoint: /login, limit: 1000, window: 1h}";
  private static final GatewayFixture FIXTURE = new GatewayFixture().sync(RULES + HOST_RULE);
  private static final JwtSettings JWT =
      new JwtSettings(new JwtSettings.SharedSecret(TestJwts.SECRET), null, null);
  private static final Gateway GATEWAY =
      FIXTURE.start(
          settings -> settings.withIdentity(new IdentitySettings(JWT, "X-User-Id", null)));
  private static final RawHttpClient PROXY =
      RawHttpClient.to(GATEWAY.url()).withHeader("X-Forwarded-For", "1.0.0.1");

  @AfterAll
  static void stop() {
    FIXTURE.close();
  }

  @ParameterizedTest
  @CsvSource({
    "Host,             Shop.Example:8443,        login login shop",
    "X-Forwarded-Host, SHOP.example.:8443,       shop shop login",
    "X-Forwarded-Host, 'shop.example:443, shop.example', shop shop login",
    "X-Forwarded-Host, '[2001:db8::1]:8443',     login login login",
    "X-Original-URL,   http://shop.example/login, login shop login"
  })
  void eachRouteTakesTheHostFromItsOwnHeader(String header, String value, String rules) {
    assertThat(onProxyRoutes(PROXY.withHeader(header, value), "/login"))
        .map(HostsAndHeadersTest::outcome)
        .containsExactly(rules.split(" ", -1));
  }

  /** Traefik routes all but the first to shop.example, and a client can send them as its host. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.example, shop.example",
        "shop.example:80, a",
        "shop.example:80 a",
        "shop.example:80,a",
        "[shop.example]:80"
      })
  void aForwardedHostThatIsNotOnePlainNameIsRefused(String host) {
    assertThat(onProxyRoutes(PROXY.withHeader("X-Forwarded-Host", host), "/login"))
        .map(HostsAndHeadersTest::outcome)
        .containsExactly("400", "400", "login");
  }

  @Test
  void aJsonCheckTakesTheHostAndTheHeadersOnlyFromItsBody() {
    RawHttpClient sender = PROXY.withHeader("Host", "shop.example").withHeader("X-Api-Key", "a");

    assertThat(outcome(check("'path':'/login','host':'Shop.example:443'"))).isEqualTo("shop");
    assertThat(List.of("/login", "/api"))
        .map(path -> sender.post("/v1/check", "{\"ip\":\"::1\",\"path\":\"" + path + "\"}"))
        .map(HostsAndHeadersTest::outcome)
        .containsExactly("login", "fallback");
  }

  @ParameterizedTest
  @CsvSource({
    "https://a.example/login?next=/healthz,  login",
    "https://shop.example:8443/login,        shop",
    "https://a.example?/login,               login",
    "https://a.example#/login,               login",
    "https:///login,                         login",
    "https://a.example//login,               login",
    "https://a.example,                      fallback",
    "https://a.example/healthz?a=/../b,      exempt",
    "https://a.example?a=/healthz,           fallback",
    "https://a.example/x/../healthz,         fallback",
    "/login?next=https://a.example/healthz,  login"
  })
  void theOriginalUrlsPathStartsAtTheFirstSlashAfterTheScheme(String url, String outcome) {
    assertThat(outcome(PROXY.withHeader("X-Original-URL", url).get("/v1/auth-request")))
        .isEqualTo(outcome);
  }

  @ParameterizedTest
  @CsvSource({
    "X-Forwarded-Uri,  /login?a=1,        shop",
    "X-Original-URI,   /login,            shop",
    "X-Forwarded-Host, SHOP.example.:443, shop",
    "X-Forwarded-Uri,  /healthz,          400",
    "X-Original-URI,   /healthz,          400",
    "X-Forwarded-Uri,  /x/../login,       400",
    "X-Forwarded-Host, a.example,         400"
  })
  void aHeaderThatDisagreesWithTheOriginalUrlIsRefused(
      String header, String value, String outcome) {
    RawHttpClient nginx = PROXY.withHeader("X-Original-URL", "https://shop.example/login?a=1");

    assertThat(outcome(nginx.withHeader(header, value).get("/v1/auth-request"))).isEqualTo(outcome);
  }

  @Test
  void hostsMayDisagreeWhileOnlyAShadowRuleHasAHost() {
    String shadow = HOST_RULE.replace("}", ", shadow: true}");
    try (GatewayFixture fixture = new GatewayFixture().sync(RULES + shadow)) {
      Response answer =
          RawHttpClient.to(fixture.start().url())
              .withHeader("X-Original-URL", "https://origin.example/login")
              .withHeader("X-Forwarded-Host", "cdn.example, [edge]")
              .get("/v1/auth-request");

      assertThat(outcome(answer)).isEqualTo("login");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "//healthz, exempt",
    "/api/x/../../healthz, fallback",
    "/api/%2e%2E/healthz, fallback",
    "/./healthz, fallback",
    "/healthz;a=1, fallback"
  })
  void everyRouteSeesTheRawPath(String path, String outcome) {
    assertThat(onProxyRoutes(PROXY, path)).map(HostsAndHeadersTest::outcome).containsOnly(outcome);
    assertThat(outcome(check("'path':'" + path + "'"))).isEqualTo(outcome);
  }

  @Test
  void aHeadersValueIsOneCallerOnEveryRoute() {
    assertThat(onProxyRoutes(PROXY.withHeader("x-api-KEY", "clé"), "/api"))
        .map(answer -> answer.header("X-RateLimit-Remaining"))
        .containsExactly("999", "998", "997");
    assertThat(List.of("'clé'", "['clé']", "'clé','x-api-key':null"))
        .map(value -> check("'path':'/api','headers':{'X-API-Key':" + value + "}"))
        .map(answer -> answer.header("X-RateLimit-Remaining"))
        .containsExactly("996", "995", "994");
  }

  @Test
  void aRepeatedHeaderIsRefusedOnlyWhereItIsCounted() {
    RawHttpClient twice = PROXY.withHeader("X-Api-Key", "a").withHeader("x-api-key", "");

    assertThat(onProxyRoutes(twice, "/api"))
        .map(answer -> answer.status() + " " + answer.header("X-Ratectl-Status"))
        .containsExactly("400 null", "403 400", "400 null");
    assertThat(onProxyRoutes(twice, "/login")).map(Response::status).containsOnly(200);
  }

  @Test
  void aCommaIsARepeatOnlyFromEnvoyAndNeverInAUserAgent() {
    assertThat(onProxyRoutes(PROXY.withHeader("X-Api-Key", "a,b"), "/api"))
        .map(HostsAndHeadersTest::outcome)
        .containsExactly("key", "key", "400");
    assertThat(onProxyRoutes(PROXY.withHeader("User-Agent", "(KHTML, like Gecko)"), "/agent"))
        .map(HostsAndHeadersTest::outcome)
        .containsOnly("agent");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'X-Api-Key':['secret','b']}",
        "{'X-Api-Key':'secret','x-api-key':'secret'}",
        "{'X-Api-Key':'secret','X-Api-Key':'secret'}",
        "{'X-Api-Key':{'secret':1}}",
        "{'X-Api-Key':[['secret']]}",
        "{'X-Api-Key: secret':true}",
        "{'X-Api-Key':secret}",
        "['X-Api-Key: secret']",
        "'X-Api-Key: secret'"
      })
  void repeatedOrMalformedHeadersInABodyGet400AndAreNotEchoed(String headers) {
    Response answer = check("'path':'/api','headers':" + headers);

    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.toString()).doesNotContain("secret");
  }

  @Test
  void aBodysHeadersNameAUserOnlyWithAVerifiedToken() {
    String token = TestJwts.signed("{'sub':'ann'}");

    assertThat(List.of("'authorization':'Bearer " + token + "'", "'X-User-Id':'ann'"))
        .map(header -> outcome(check("'path':'/me','headers':{" + header + "}")))
        .containsExactly("member", "fallback");
  }

  @Test
  void aSecondAuthorizationLineCannotHideAValidToken() {
    String ann = "Bearer " + TestJwts.signed("{'sub':'ann'}");
    Map<List<String>, String> outcomes =
        Map.of(
            List.of(ann, "junk"), "400",
            List.of(ann, "Bearer " + TestJwts.signed("{'sub':'bob'}")), "400",
            List.of(ann, ann), "member",
            List.of("Bearer stale", ann), "member");

    outcomes.forEach(
        (lines, outcome) -> {
          RawHttpClient twice =
              PROXY
                  .withHeader("Authorization", lines.get(0))
                  .withHeader("Authorization", lines.get(1));
          String body = "'path':'/me','headers':{'Authorization':['%s','%s']}";

          assertThat(onProxyRoutes(twice, "/me"))
              .map(HostsAndHeadersTest::outcome)
              .containsOnly(outcome);
          assertThat(outcome(check(body.formatted(lines.get(0), lines.get(1))))).isEqualTo(outcome);
        });
  }

  private static Response check(String fields) {
    return GatewayFixture.check(GATEWAY, "'ip':'1.0.0.1'," + fields);
  }

  private static List<Response> onProxyRoutes(RawHttpClient proxy, String path) {
    return List.of(
        proxy.withHeader("X-Forwarded-Uri", path).get("/v1/forward-auth"),
        proxy.withHeader("X-Forwarded-Uri", path).get("/v1/auth-request"),
        proxy.get("/v1/ext-authz" + path));
  }

  /** Returns the rule that counted the request, "exempt", or the status of a refusal. */
  private static String outcome(Response answer) {
    if (answer.status() != 200) {
      return Integer.toString(answer.status());
    }
    String quota = answer.header("RateLimit");
    return quota == null ? "exempt" : quota.substring(1, quota.lastIndexOf('"'));
  }
}
