package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.gateway.identity.JwtSettings;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The tests share one gateway, and each uses its own client addresses so that they do not
 * interfere.
 */
class CheckRoutesTest {
  private static final GatewayFixture FIXTURE =
      new GatewayFixture()
          .sync(
              """
              fallback: {limit: 1000, window: 1h}
              allow: [192.0.2.1, 10.7.0.0/16, 127.0.0.7]
              deny: [192.0.2.2]
              rules:
                - {name: login, target: ip, endpoint: /login, limit: 1, window: 1h}
                - {name: posts, target: ip, endpoint: /posts, methods: [POST], limit: 7, window: 1h}
                - {name: quick, target: ip, endpoint: /quick, limit: 1, window: 2s}
                - {name: pro, target: user, endpoint: /api/**, plan: pro, limit: 1, window: 1h}
                - {name: trial, target: ip, endpoint: /trial, limit: 1, window: 1h, shadow: true}
                - {name: 'a "b" \\\\ {é}', target: ip, endpoint: /odd, limit: 1, window: 1h}
              """);
  private static final JwtSettings JWT =
      new JwtSettings(new JwtSettings.SharedSecret(TestJwts.SECRET), null, null);
  private static final Gateway GATEWAY =
      FIXTURE.start(
          settings ->
              settings
                  .withTrust(GatewaySettings.LOOPBACK, List.of(Cidr.parse("10.0.0.0/8")))
                  .withIdentity(new IdentitySettings(JWT, "X-User-Id", "X-User-Plan")));
  private static final RawHttpClient PROXY = RawHttpClient.to(GATEWAY.url());

  @AfterAll
  static void stop() {
    FIXTURE.close();
  }

  @Test
  void anAllowedCheckCarriesItsQuotaAndADenialIsProblemJson() {
    Response allowed = check("'ip':'1.0.0.1','path':'/login'");
    Response denied = check("'ip':'1.0.0.1','path':'/login'");

    assertThat(allowed.status()).isEqualTo(200);
    assertThat(allowed.headers())
        .containsEntry("RateLimit-Policy", "\"login\";q=1;w=3600")
        .containsEntry("RateLimit", "\"login\";r=0;t=3600")
        .containsEntry("X-RateLimit-Limit", "1")
        .containsEntry("X-RateLimit-Remaining", "0")
        .containsEntry("X-RateLimit-Reset", "3600")
        .doesNotContainKey("Retry-After");
    assertThat(allowed.body())
        .contains("\"allowed\":true", "\"rule\":\"login\"", "\"remaining\":0", "retryAfterSeconds");
    assertThat(denied.status()).isEqualTo(429);
    assertThat(denied.header("Content-Type")).isEqualTo("application/problem+json");
    assertThat(denied.body())
        .contains("\"allowed\":false", "\"status\":429", "\"title\":\"Too Many Requests\"");
    assertThat(denied.json().get("retryAfterSeconds").asInt())
        .isBetween(3000, 3600)
        .hasToString(denied.header("Retry-After"));
  }

  @Test
  void aCostIsSpentWholeAndOneAboveTheLimitGetsNoRetryTime() {
    String post = "'ip':'1.0.0.2','method':'post','path':'/posts','cost':";

    assertThat(check(post + 5).header("X-RateLimit-Remaining")).isEqualTo("2");
    Response never = check(post + Long.MAX_VALUE);
    assertThat(never.status()).isEqualTo(429);
    assertThat(never.headers()).doesNotContainKey("Retry-After");
  }

  @Test
  void waitingExactlyRetryAfterIsEnough() throws InterruptedException {
    Response denied =
        eventually().until(() -> forward("1.0.0.3", "/quick"), answer -> answer.status() == 429);

    Thread.sleep(Duration.ofSeconds(Long.parseLong(denied.header("Retry-After"))).toMillis());

    assertThat(forward("1.0.0.3", "/quick").status()).isEqualTo(200);
  }

  @Test
  void twoClientsBehindOneProxyAreTwoCallers() {
    assertThat(logins("1.0.0.4, 10.0.0.1", "1.0.0.5, 10.0.0.1", "1.0.0.4, 10.9.9.9"))
        .containsExactly(200, 200, 429);
  }

  @Test
  void aNewForwardedForOnEachRequestGetsNoFreshQuota() {
    assertThat(logins("7.7.7.1, 1.0.0.6", "7.7.7.2, 1.0.0.6", "192.0.2.1, 1.0.0.6"))
        .containsExactly(200, 429, 429);
    assertThat(logins("rubbish", "more rubbish", "999.1.1.1")).containsExactly(200, 429, 429);
  }

  @Test
  void aCallerWhoseAddressCannotBeReadIsNeverAllowListed() {
    RawHttpClient namesNobody = PROXY.from("127.0.0.7").withHeader("X-Forwarded-Uri", "/login");

    assertThat(logins("unknown, 10.7.0.5", ", 10.7.0.5", "10.7.0.5"))
        .containsExactly(200, 429, 200);
    assertThat(Stream.generate(() -> namesNobody.get("/v1/forward-auth").status()).limit(2))
        .containsExactly(200, 429);
  }

  @Test
  void everySpellingOfOneAddressOrNetworkIsOneCaller() {
    assertThat(logins("::ffff:1.2.3.4", "::ffff:102:304", "1.2.3.4", "::ffff:5.6.7.8"))
        .containsExactly(200, 429, 429, 200);
    assertThat(logins("2001:db8:0:1::1", "2001:db8:0:1:ffff::2", "2001:db8:0:2::1"))
        .containsExactly(200, 429, 200);
  }

  @ParameterizedTest
  @CsvSource({
    "/login/, login",
    "//login, login",
    "/LOGIN, login",
    "/%6Cogin, login",
    "/x/../login, login",
    "/login;a=1, login",
    "/login?a={b}|c, login",
    "/../../../login, login",
    "/../check, fallback",
    "/x%2F..%2Flogin, fallback",
    "/%zz/%E9/%00, fallback"
  })
  void aPathMeansTheSameOnEveryRoute(String path, String rule) {
    RawHttpClient proxy = PROXY.withHeader("X-Forwarded-For", "1.0.0.7");

    assertThat(
            List.of(
                check("'ip':'1.0.0.7','path':'" + path + "'"),
                proxy.withHeader("X-Forwarded-Uri", path).get("/v1/forward-auth"),
                proxy.withHeader("X-Forwarded-Uri", path).get("/v1/auth-request"),
                proxy.get("/v1/ext-authz" + path)))
        .allSatisfy(answer -> assertThat(answer.header("RateLimit")).startsWith('"' + rule + '"'));
  }

  @Test
  void theMethodComesFromTheHeaderOrFromEnvoysOwnRequest() {
    RawHttpClient proxy =
        PROXY.withHeader("X-Forwarded-For", "1.0.0.8").withHeader("X-Forwarded-Uri", "/posts");

    assertThat(proxy.get("/v1/forward-auth").header("RateLimit")).contains("fallback");
    assertThat(
            proxy
                .withHeader("X-Forwarded-Method", "POST")
                .get("/v1/forward-auth")
                .header("RateLimit"))
        .contains("posts");
    assertThat(proxy.post("/v1/ext-authz/posts", "").header("RateLimit")).contains("posts");
    assertThat(
            proxy
                .withHeader("X-Forwarded-Method", "POST")
                .get("/v1/ext-authz/posts")
                .header("RateLimit"))
        .contains("fallback");
  }

  @Test
  void aUserIsOneCallerByTokenByHeaderAndByName() {
    String token = TestJwts.signed("{'id':'josé:{1}*','plan':'pro'}");
    RawHttpClient byHeader =
        PROXY.withHeader("X-User-Id", "josé:{1}*").withHeader("X-User-Plan", "pro");

    Response first =
        PROXY.withHeader("Authorization", "Bearer " + token).get("/v1/ext-authz/api/a");

    assertThat(first.header("RateLimit")).startsWith("\"pro\";r=0");
    assertThat(first.status()).isEqualTo(200);
    assertThat(byHeader.get("/v1/ext-authz/api/b").status()).isEqualTo(429);
    assertThat(check("'ip':'1.0.0.9','user':'josé:{1}*','plan':'pro','path':'/api'").status())
        .isEqualTo(429);
  }

  @Test
  void eachProxyGetsADenialStatusThatItPassesOn() {
    forward("1.0.0.10", "/login");
    FIXTURE.applyIncident(Action.block(Subject.address("1.0.1.0/24"), null));
    eventually().until(() -> forward("1.0.1.1", "/").status() == 403);

    assertThat(onEachRoute("1.0.0.10")).containsExactly("429", "429", "403 for 429", "429");
    assertThat(onEachRoute("1.0.1.1")).containsExactly("403", "403", "403 for 403", "403");
    assertThat(onEachRoute("192.0.2.2")).containsExactly("403", "403", "403 for 403", "403");
    assertThat(onEachRoute("192.0.2.1")).containsExactly("200", "200", "200 for 200", "200");
    FIXTURE.whilePaused(
        () ->
            assertThat(onEachRoute("1.0.0.11"))
                .containsExactly("503", "503", "403 for 503", "429"));
  }

  @Test
  void aRuleNameIsEscapedInAHeader() {
    assertThat(forward("1.0.0.12", "/odd").header("RateLimit-Policy"))
        .isEqualTo("\"a \\\"b\\\" \\\\\\\\ %7B%C3%A9%7D\";q=1;w=3600");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                             | not a JSON object
          []                             | not a JSON object
          {"ip":                         | not valid JSON at line 1
          {"ip":"1.1.1.1"} x             | not valid JSON
          {"ip":"1.1.1.1","ip":"2.2.2.2"}| Duplicate
          [[[[[[[[[[[[[[[[[[[[           | nests deeper
          {}                             | "ip" is missing
          {"ip":"example.com"}           | "ip" is "example.com"
          {"ip":1}                       | "ip" must be a string
          {"ip":"1.1.1.1","usr":"a"}     | Did you mean "user"?
          {"ip":"1.1.1.1","user":{}}     | "user" must be a string
          {"ip":"1.1.1.1","cost":0}      | "cost" must be a whole number
          {"ip":"1.1.1.1","cost":1.5}    | "cost" must be a whole number
          {"ip":"1.1.1.1","cost":1e99}   | "cost" must be a whole number
          {"ip":"1.1.1.1","cost":"2"}    | "cost" must be a whole number
          """)
  void aMalformedBodyGets400WithItsCause(String body, String cause) {
    Response answer = PROXY.post("/v1/check", body);

    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.json().get("detail").asString()).contains(cause).doesNotContain("jackson");
  }

  @Test
  void aBodyIsReadHoweverItIsSentUpToItsStatedSize() {
    String largest = "{\"ip\":\"1.0.0.13\"}" + " ".repeat(65_536 - 17);

    assertThat(PROXY.post("/v1/check", largest).status()).isEqualTo(200);
    assertThat(PROXY.postChunked("/v1/check", largest).status()).isEqualTo(200);
    assertThat(PROXY.withHeader("Expect", "100-continue").post("/v1/check", largest).status())
        .isEqualTo(200);
    assertThat(PROXY.post("/v1/check", largest + " ").status()).isEqualTo(413);
    assertThat(PROXY.postChunked("/v1/check", largest + " ").status()).isEqualTo(413);
    assertThat(
            PROXY
                .withHeader("Transfer-Encoding", "chunked")
                .raw("POST /v1/check", "zz\r\n")
                .status())
        .isEqualTo(400);
  }

  @Test
  void aRequestThatIsNotACheckGetsAClientError() {
    assertThat(PROXY.get("/v1/check").status()).isEqualTo(405);
    assertThat(PROXY.get("/v1/ext-authzx").status()).isEqualTo(404);

    assertThat(PROXY.withHeader("Bad Name", "x").get("/v1/ext-authz/").status()).isEqualTo(400);
    assertThat(PROXY.get("/v1/ext-authz/a b").status()).isEqualTo(400);
  }

  @Test
  void neitherPortServesTheOthersRoutes() {
    RawHttpClient withToken = PROXY.withHeader("Authorization", "Bearer " + GatewayFixture.TOKEN);

    assertThat(List.of("/", "/admin/rules", "/metrics", "/healthz", "/v1/../admin/rules"))
        .allSatisfy(path -> assertThat(withToken.get(path).status()).isEqualTo(404));
    assertThat(GatewayFixture.admin(GATEWAY).get("/v1/ext-authz/").status()).isEqualTo(404);
  }

  @Test
  void aCheckWithNoPathIsDecidedAsTheRoot() {
    RawHttpClient proxy = PROXY.withHeader("X-Forwarded-For", "1.0.9.1");

    assertThat(List.of(proxy.get("/v1/forward-auth"), proxy.get("/v1/auth-request")))
        .allSatisfy(answer -> assertThat(answer.header("RateLimit")).contains("fallback"));
  }

  @Test
  void nginxMayUseTheHeadersOfItsManualAndAClientCannotOverruleThem() {
    RawHttpClient nginx =
        PROXY
            .withHeader("X-Forwarded-For", "1.0.9.2")
            .withHeader("X-Original-URI", "/posts")
            .withHeader("X-Original-Method", "POST");

    assertThat(nginx.get("/v1/auth-request").header("RateLimit")).contains("posts");
    assertThat(nginx.withHeader("X-Forwarded-Uri", "/free").get("/v1/auth-request").status())
        .isEqualTo(400);
    assertThat(nginx.get("/v1/forward-auth").header("RateLimit")).contains("fallback");
  }

  @Test
  void aBodyWithNoUserTakesItFromTheToken() {
    RawHttpClient signed =
        PROXY.withHeader(
            "Authorization", "Bearer " + TestJwts.signed("{'id':'by-token','plan':'pro'}"));

    Response byToken = signed.post("/v1/check", "{\"ip\":\"1.0.9.3\"}");
    Response byName = check("'ip':'1.0.9.4','user':'by-token','plan':'pro'");

    assertThat(Long.parseLong(byName.header("X-RateLimit-Remaining")))
        .isEqualTo(Long.parseLong(byToken.header("X-RateLimit-Remaining")) - 1);
  }

  @Test
  void metricsCountByRuleAndContainNoCallerData() {
    check("'ip':'1.0.0.14','user':'mallory','plan':'evil','method':'BREW','path':'/trial'");

    assertThat(GatewayFixture.admin(GATEWAY).get("/metrics").body())
        .contains("ratectl_decisions_total{outcome=\"allowed\",rule=\"fallback\"}")
        .contains("ratectl_shadow_decisions_total{outcome=\"allowed\",rule=\"trial\"} 1.0")
        .contains("ratectl_decision_duration_seconds_bucket", "ratectl_redis_up 1.0")
        .doesNotContain("1.0.0.14", "mallory", "evil", "BREW", "/trial");
  }

  private static Response check(String fields) {
    return GatewayFixture.check(GATEWAY, fields);
  }

  private static Response forward(String forwardedFor, String path) {
    return PROXY
        .withHeader("X-Forwarded-For", forwardedFor)
        .withHeader("X-Forwarded-Uri", path)
        .get("/v1/forward-auth");
  }

  private static List<Integer> logins(String... forwardedFor) {
    return Stream.of(forwardedFor).map(header -> forward(header, "/login").status()).toList();
  }

  private static List<String> onEachRoute(String address) {
    RawHttpClient proxy =
        PROXY.withHeader("X-Forwarded-For", address).withHeader("X-Forwarded-Uri", "/login");
    Response nginx = proxy.get("/v1/auth-request");
    return List.of(
        String.valueOf(check("'ip':'" + address + "','path':'/login'").status()),
        String.valueOf(proxy.get("/v1/forward-auth").status()),
        nginx.status() + " for " + nginx.header("X-Ratectl-Status"),
        String.valueOf(proxy.get("/v1/ext-authz/login").status()));
  }
}
