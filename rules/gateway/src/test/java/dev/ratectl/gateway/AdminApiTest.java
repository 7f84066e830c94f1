package dev.ratectl.gateway;

import static dev.ratectl.gateway.Site.check;
import static dev.ratectl.gateway.Site.soon;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Http.Response;
import dev.ratectl.rules.revision.Revision;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class AdminApiTest {
  private static final Site SITE = new Site();
  private static final Gateway GATEWAY = SITE.start();
  private static final Http ADMIN = Site.admin(GATEWAY);

  @BeforeEach
  void startWithOneRule() {
    SITE.sync("rules: [{name: first, target: ip, endpoint: /first, limit: 1, window: 1h}]");
  }

  @AfterAll
  static void stop() {
    SITE.close();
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
    Http anyone = Http.to(GATEWAY.adminUrl());

    for (Http stranger :
        List.of(
            anyone,
            anyone.with("Authorization", "Bearer "),
            anyone.with("Authorization", "Bearer " + Site.TOKEN + "x"),
            anyone.with("Authorization", "Bearer " + Site.TOKEN.substring(0, 9)),
            anyone.with("Authorization", "Basic " + Site.TOKEN))) {
      Response answer = stranger.send(method, path, "");
      assertThat(answer.status()).isEqualTo(401);
      assertThat(answer.header("WWW-Authenticate")).startsWith("Bearer");
    }
  }

  @Test
  void aRuleInApiShieldsSpellingIsCreatedListedFirstAndEnforced() {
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
    soon()
        .until(
            () ->
                "3"
                    .equals(
                        check(GATEWAY, "'ip':'::1','path':'/second'").header("X-RateLimit-Limit")));
  }

  @Test
  void aPartialPutChangesOnlyWhatItNames() {
    JsonNode edited = ADMIN.send("PUT", first(), "{\"active\":false,\"timeWindow\":30}").json();

    assertThat(edited.toString())
        .contains("\"active\":false", "\"timeWindow\":30", "\"limit\":1", "\"name\":\"first\"");
    assertThat(ADMIN.get(first()).json()).isEqualTo(edited);
  }

  @Test
  void puttingBackWhatWasReadMakesNoRevision() {
    long before = current().number();

    assertThat(ADMIN.send("PUT", first(), ADMIN.get(first()).body()).status()).isEqualTo(200);
    assertThat(current().number()).isEqualTo(before);
  }

  @Test
  void aRenamedRuleComesBackWithItsNewId() {
    JsonNode renamed = ADMIN.send("PUT", first(), "{\"name\":\"other\"}").json();

    assertThat("/admin/rules/" + renamed.get("_id").asString()).isEqualTo(first());
  }

  @Test
  void aDeletedRuleIsNotFound() {
    String path = first();

    assertThat(ADMIN.send("DELETE", path, "").status()).isEqualTo(200);

    assertThat(ADMIN.get("/admin/rules").json()).isEmpty();
    for (Response answer : List.of(ADMIN.send("DELETE", path, ""), ADMIN.send("PUT", path, "{}"))) {
      assertThat(answer.status()).isEqualTo(404);
      assertThat(answer.json().get("message").asString()).contains("No rule has the _id");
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

    Response answer = ADMIN.post("/admin/rules", body);

    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.json().get("message").asString()).contains(cause);
    assertThat(current().number()).isEqualTo(before);
  }

  @Test
  void noMalformedRequestGetsA500OrAStackTrace() {
    String large = " ".repeat(65_537);
    Http form = ADMIN.with("Content-Type", "application/x-www-form-urlencoded");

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
                ADMIN.send("DELETE", first() + "?ifRevision=x", ""),
                ADMIN.with("Transfer-Encoding", "chunked").raw("POST /admin/rules", "zz\r\n"),
                ADMIN.with("Content-Type", "a/b;charset=none").post("/admin/rules", "{"),
                ADMIN.with("Content-Type", "*/*").post("/admin/rules", "{"),
                ADMIN.with("Content-Type", "?").with("Accept", "?").post("/admin/rules", "{"),
                ADMIN.get("/a;b=%zz"),
                ADMIN.send("PATCH", "/admin/rules", "")))
        .allSatisfy(answer -> assertThat(answer.body()).doesNotContain("Exception", "Tomcat"))
        .extracting(Response::status)
        .containsExactly(413, 413, 413, 413, 400, 400, 400, 404, 400, 400, 400, 400, 400, 400, 405);
  }

  @Test
  void aPreflightNeverRunsTheMethodThatItAsksAbout() {
    Http preflight =
        ADMIN
            .with("Origin", "http://other.example")
            .with("Access-Control-Request-Method", "DELETE");

    assertThat(preflight.send("OPTIONS", first(), "").status()).isEqualTo(401);
    assertThat(current().rules().rules()).hasSize(1);
  }

  @Test
  void aBodySentAsCurlSendsItByDefaultIsStillJson() {
    Http curl = ADMIN.with("Content-Type", "application/x-www-form-urlencoded");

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
    String stale = first() + "?ifRevision=" + (current().number() - 1);

    assertThat(ADMIN.send("DELETE", stale, "").status()).isEqualTo(409);
    assertThat(current().rules().rules()).hasSize(1);
  }

  @Test
  void aClosingSlashChangesNothing() {
    assertThat(ADMIN.get("/admin/rules/").json()).isEqualTo(ADMIN.get("/admin/rules").json());
    assertThat(ADMIN.get(first() + "/").status()).isEqualTo(200);
    assertThat(ADMIN.get("/admin/violations/").status()).isEqualTo(200);
  }

  @Test
  void violationsAreListedByAddressAndByUser() {
    for (String caller : List.of("'ip':'1.1.1.1'", "'ip':'2.2.2.2','user':'ann'")) {
      IntStream.range(0, 3).forEach(i -> check(GATEWAY, caller + ",'path':'/first'"));
    }

    soon()
        .untilAsserted(
            () ->
                assertThat(ADMIN.get("/admin/violations").body())
                    .isEqualTo("{\"ip\":{\"1.1.1.1\":2},\"user\":{\"ann\":2}}"));
  }

  private static Revision current() {
    return SITE.plane().revisions().current();
  }

  private static String first() {
    return "/admin/rules/" + current().rules().rules().get(0).id();
  }

  private static String apiShieldRule(String path) {
    return "{\"target\":\"ip\",\"scope\":\"endpoint\",\"identifier\":\""
        + path
        + "\","
        + "\"limit\":3,\"timeWindow\":300,\"algorithm\":\"sliding_window\"}";
  }
}
