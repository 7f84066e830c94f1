package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.check;
import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.rules.revision.Revision;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class AdminApiRoutesTest {
  private static final AtomicInteger NEXT_ADDRESS = new AtomicInteger();
  private static final GatewayFixture FIXTURE = new GatewayFixture();
  private static final Gateway GATEWAY =
      FIXTURE.start(
          settings -> settings.withTrust(GatewaySettings.LOOPBACK, GatewaySettings.LOOPBACK));
  private static final RawHttpClient ADMIN = GatewayFixture.admin(GATEWAY);

  @BeforeEach
  void startWithOneRule() {
    FIXTURE.sync("rules: [{name: first, target: ip, endpoint: /first, limit: 1, window: 1h}]");
  }

  @AfterAll
  static void stop() {
    FIXTURE.close();
  }

  @ParameterizedTest
  @CsvSource({
    "GET, /admin/rules",
    "POST, /admin/rules",
    "PUT, /admin/rules/1",
    "DELETE, /admin/rules/1",
    "GET, /admin/violations",
    "GET, /admin/other",
    "GET, /metrics",
    "GET, /",
    "GET, /rules",
    "POST, /rules/new",
    "GET, /assets/base.css",
    "GET, /healthz/../admin/rules",
    "GET, /healthz;/../metrics",
    "GET, //admin/rules",
    "GET, /%61dmin/rules",
    "OPTIONS, /admin/rules",
    "POST, /v1/check"
  })
  void allButTheProbesAnswers401WithoutTheToken(String method, String path) {
    // Each case has its own address, so that it is not slowed down as a guesser.
    RawHttpClient anyone =
        RawHttpClient.to(GATEWAY.adminUrl())
            .withHeader("X-Forwarded-For", "10.0.0." + NEXT_ADDRESS.incrementAndGet());

    for (RawHttpClient unauthenticated :
        List.of(
            anyone,
            anyone.withHeader("Authorization", "Bearer "),
            anyone.withHeader("Authorization", "Bearer " + GatewayFixture.TOKEN + "x"),
            anyone.withHeader("Authorization", "Bearer " + GatewayFixture.TOKEN.substring(0, 9)),
            anyone.withHeader("Authorization", "Basic " + GatewayFixture.TOKEN))) {
      Response response = unauthenticated.send(method, path, "");
      assertThat(response.status()).isEqualTo(401);
      assertThat(response.header("WWW-Authenticate")).startsWith("Bearer");
    }
  }

  @Test
  void aRuleInApiShieldFormatIsCreatedListedFirstAndEnforced() {
    long before = current().number();

    Response created = ADMIN.post("/admin/rules?reason=for+a+test", apiShieldRule("/second"));

    assertThat(created.status()).isEqualTo(201);
    assertThat(created.body())
        .contains("\"scope\":\"endpoint\"", "\"identifier\":\"/second\"", "\"timeWindow\":300")
        .contains("\"target\":\"ip\"", "\"limit\":3", "\"active\":true", "sliding_window");
    assertThat(created.json().get("_id").asString()).matches("[0-9a-f]{24}");
    assertThat(ADMIN.get("/admin/rules").json()).hasSize(2).first().isEqualTo(created.json());
    assertThat(current().number())
        .isEqualTo(before + 1)
        .hasToString(created.header("X-Ratectl-Revision"));
    assertThat(current().reason()).isEqualTo("for a test");
    assertThat(current().author()).isEqualTo("admin API at 127.0.0.1");
    eventually()
        .until(
            () ->
                "3"
                    .equals(
                        check(GATEWAY, "'ip':'::1','path':'/second'").header("X-RateLimit-Limit")));
  }

  @Test
  void aWriteCarriesItsWarningsAndAnOldClientsPutKeepsTheNewKeys() {
    String layered =
        """
        {"layer": "keys", "host": "a.example", "target": "header:X-Key", "window": "1M"}""";
    String path = firstRulePath();
    JsonNode edited = ADMIN.send("PUT", path, layered).json();
    assertThat(edited.get("warnings").toString()).contains("not 1 month", "1.0.0 cannot load");
    assertThat(ADMIN.send("PUT", path, edited.toString()).json().has("warnings")).isFalse();

    String old = "{\"scope\":\"endpoint\",\"identifier\":\"/b\",\"limit\":7,\"timeWindow\":9}";
    assertThat(ADMIN.send("PUT", path, old).body())
        .contains(
            "\"layer\":\"keys\"", "\"host\":\"a.example\"", "\"header:X-Key\"", "\"limit\":7");
    assertThat(ADMIN.send("PUT", path, "{\"layer\":null}").body())
        .contains("a client can invent a new X-Key")
        .doesNotContain("\"layer\":");
    assertThat(ADMIN.send("PUT", path, "{\"exempt\":true,\"target\":null}").body())
        .contains("\"exempt\":true")
        .doesNotContain("limit", "timeWindow", "target");
  }

  @Test
  void aPartialPutChangesOnlyWhatItNames() {
    JsonNode edited =
        ADMIN.send("PUT", firstRulePath(), "{\"active\":false,\"timeWindow\":30}").json();

    assertThat(edited.toString())
        .contains("\"active\":false", "\"timeWindow\":30", "\"limit\":1", "\"name\":\"first\"");
    assertThat(ADMIN.get(firstRulePath()).json()).isEqualTo(edited);
  }

  @Test
  void puttingBackWhatWasReadMakesNoRevision() {
    long before = current().number();

    assertThat(ADMIN.send("PUT", firstRulePath(), ADMIN.get(firstRulePath()).body()).status())
        .isEqualTo(200);
    assertThat(current().number()).isEqualTo(before);
  }

  @Test
  void aRenamedRuleComesBackWithItsNewId() {
    JsonNode renamed = ADMIN.send("PUT", firstRulePath(), "{\"name\":\"other\"}").json();

    assertThat("/admin/rules/" + renamed.get("_id").asString()).isEqualTo(firstRulePath());
  }

  @Test
  void aDeletedRuleIsNotFound() {
    String path = firstRulePath();

    assertThat(ADMIN.send("DELETE", path, "").status()).isEqualTo(200);

    assertThat(ADMIN.get("/admin/rules").json()).isEmpty();
    for (Response response :
        List.of(ADMIN.send("DELETE", path, ""), ADMIN.send("PUT", path, "{}"))) {
      assertThat(response.status()).isEqualTo(404);
      assertThat(response.json().get("message").asString()).contains("No rule has the _id");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                                       | not a JSON object
          {"limit":                                                | not valid JSON
          {}                                                       | "target"
          {"target":"ip","limit":0,"window":60}                    | limit
          {"target":"ip","limt":1,"window":60}                     | Did you mean "limit"?
          {"target":{"$ne":1},"limit":1,"window":60}               | target
          {"name":"first","target":"ip","limit":1,"window":60}     | already
          {"name":"a\\r\\nb","target":"ip","limit":1,"window":60}  | cannot be a name
          {"target":"ip","endpoint":"/FIRST","limit":1,"window":1} | "first"
          """)
  void aBadRuleGets400WithItsCauseAndChangesNothing(String body, String cause) {
    long before = current().number();

    Response response = ADMIN.post("/admin/rules", body);

    assertThat(response.status()).isEqualTo(400);
    assertThat(response.json().get("message").asString()).contains(cause);
    assertThat(current().number()).isEqualTo(before);
  }

  @Test
  void noMalformedRequestGetsA500OrAStackTrace() {
    String large = " ".repeat(65_537);
    RawHttpClient form = ADMIN.withHeader("Content-Type", "application/x-www-form-urlencoded");

    assertThat(
            List.of(
                ADMIN.post("/admin/rules", large),
                ADMIN.postChunked("/admin/rules", large),
                form.post("/admin/rules", large),
                form.post("/sign-in", large),
                ADMIN.get("/admin/violations?since=soon"),
                ADMIN.get("/admin/violations?since=%zz"),
                ADMIN.get("/admin/rules/%zz"),
                ADMIN.get("/admin/rules/a;b=%E9"),
                ADMIN.send("DELETE", firstRulePath() + "?ifRevision=x", ""),
                ADMIN.withHeader("Transfer-Encoding", "chunked").raw("POST /admin/rules", "zz\r\n"),
                ADMIN.withHeader("Content-Type", "a/b;charset=none").post("/admin/rules", "{"),
                ADMIN.withHeader("Content-Type", "*/*").post("/admin/rules", "{"),
                ADMIN
                    .withHeader("Content-Type", "?")
                    .withHeader("Accept", "?")
                    .post("/admin/rules", "{"),
                ADMIN.get("/a;b=%zz"),
                ADMIN.send("PATCH", "/admin/rules", "")))
        .allSatisfy(response -> assertThat(response.body()).doesNotContain("Exception", "Tomcat"))
        .extracting(Response::status)
        .containsExactly(413, 413, 413, 413, 400, 400, 400, 404, 400, 400, 400, 400, 400, 400, 405);
  }

  @Test
  void aPreflightNeverRunsTheMethodThatItAsksAbout() {
    RawHttpClient preflight =
        ADMIN
            .withHeader("Origin", "http://other.example")
            .withHeader("Access-Control-Request-Method", "DELETE");

    assertThat(preflight.send("OPTIONS", firstRulePath(), "").status()).isEqualTo(401);
    assertThat(current().rules().rules()).hasSize(1);
  }

  @Test
  void aBodySentAsCurlSendsItByDefaultIsStillJson() {
    RawHttpClient curl = ADMIN.withHeader("Content-Type", "application/x-www-form-urlencoded");

    assertThat(curl.post("/admin/rules?reason=x", apiShieldRule("/100%")).status()).isEqualTo(201);
  }

  @Test
  void racingWritesAreAllKept() {
    List<CompletableFuture<Response>> writes =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> ADMIN.post("/admin/rules", apiShieldRule("/race/" + i)),
                        work -> new Thread(work).start()))
            .toList();

    assertThat(writes).extracting(write -> write.join().status()).containsOnly(201);
    assertThat(current().rules().rules()).hasSize(7);
  }

  @Test
  void aWriteOnAStaleRevisionIsRefused() {
    String stale = firstRulePath() + "?ifRevision=" + (current().number() - 1);

    assertThat(ADMIN.send("DELETE", stale, "").status()).isEqualTo(409);
    assertThat(current().rules().rules()).hasSize(1);
  }

  @Test
  void aTrailingSlashIsIgnored() {
    assertThat(ADMIN.get("/admin/rules/").json()).isEqualTo(ADMIN.get("/admin/rules").json());
    assertThat(ADMIN.get(firstRulePath() + "/").status()).isEqualTo(200);
    assertThat(ADMIN.get("/admin/violations/").status()).isEqualTo(200);
  }

  @Test
  void violationsAreListedByAddressAndByUser() {
    for (String caller : List.of("'ip':'1.1.1.1'", "'ip':'2.2.2.2','user':'ann'")) {
      IntStream.range(0, 3).forEach(i -> check(GATEWAY, caller + ",'path':'/first'"));
    }

    eventually()
        .untilAsserted(
            () ->
                assertThat(ADMIN.get("/admin/violations").body())
                    .isEqualTo("{\"ip\":{\"1.1.1.1\":2},\"user\":{\"ann\":2}}"));
  }

  @Test
  void violationsNameAHeaderValueOnlyByItsHash() {
    try (GatewayFixture own = new GatewayFixture()) {
      own.sync("rules: [{name: key, target: 'header:X-Key', limit: 1, window: 1h}]");
      Gateway gateway = own.start(settings -> settings);
      eventually()
          .untilAsserted(
              () -> {
                check(gateway, "'ip':'1.1.1.1','path':'/','headers':{'X-Key':'secret'}");
                JsonNode body = GatewayFixture.admin(gateway).get("/admin/violations").json();
                assertThat(body.propertyNames()).containsExactly("header", "ip", "user");
                assertThat(body.toString()).contains("x-key=").doesNotContain("secret");
              });
    }
  }

  private static Revision current() {
    return FIXTURE.plane().revisions().current();
  }

  private static String firstRulePath() {
    return "/admin/rules/" + current().rules().rules().get(0).id();
  }

  private static String apiShieldRule(String path) {
    return "{\"target\":\"ip\",\"scope\":\"endpoint\",\"identifier\":\""
        + path
        + "\","
        + "\"limit\":3,\"timeWindow\":300,\"algorithm\":\"sliding_window\"}";
  }
}
