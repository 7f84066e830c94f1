package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.GatewayFixture.check;
import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.GatewayFixture;
import dev.ratectl.gateway.RawHttpClient;
import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.revision.Revision;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The dashboard over plain HTTP. {@link BrowserSystemTest} drives it in Chromium. */
class DashboardTest {
  private static final String MARKUP = "\"><img>";
  private static final GatewayFixture FIXTURE = new GatewayFixture();
  private static final Gateway GATEWAY = FIXTURE.start();
  private static final RawHttpClient SIGNED_OUT =
      RawHttpClient.to(GATEWAY.adminUrl())
          .withHeader("Content-Type", "application/x-www-form-urlencoded");

  private RawHttpClient browser;
  private String csrf;

  @BeforeEach
  void signInToOneRule() {
    FIXTURE.sync("rules: [{name: login, target: ip, endpoint: /login, limit: 1, window: 1h}]");
    browser = signIn();
    csrf = find("name=\"csrf\" value=\"(.*?)\"", browser.get("/rules").body());
  }

  @AfterAll
  static void stop() {
    FIXTURE.close();
  }

  @Test
  void onlyTheTokenSignsInAndTheCookieIsNotTheToken() {
    Response wrong = SIGNED_OUT.post("/sign-in", "token=guess");
    Response right = SIGNED_OUT.post("/sign-in", "token=" + GatewayFixture.TOKEN);
    Response overTls =
        SIGNED_OUT
            .withHeader("X-Forwarded-Proto", "https")
            .post("/sign-in", "token=" + GatewayFixture.TOKEN);

    assertThat(wrong.status()).isEqualTo(401);
    assertThat(wrong.headers()).doesNotContainKey("Set-Cookie");
    assertThat(right.header("Set-Cookie"))
        .contains("HttpOnly", "SameSite=Strict")
        .doesNotContain(GatewayFixture.TOKEN, "Secure");
    assertThat(overTls.header("Set-Cookie")).contains("Secure");
  }

  @Test
  void aCookieOpensNeitherTheApiNorAnythingAfterSigningOut() {
    assertThat(browser.get("/admin/rules").status()).isEqualTo(401);

    submit("/sign-out", "");

    Response poll = browser.withHeader("HX-Request", true).get("/");
    assertThat(poll.status()).isEqualTo(401);
    assertThat(poll.header("HX-Refresh")).isEqualTo("true");
  }

  @Test
  void aFormWithoutThisSessionsCsrfTokenChangesNothing() {
    Revision before = current();
    String fields = "active=false&kind=ip&id=9.9.9.9&revision=" + before.number();

    for (String path : formPaths()) {
      assertThat(browser.post(path, fields).status()).isEqualTo(403);
      assertThat(signIn().post(path, fields + "&csrf=" + csrf).status()).isEqualTo(403);
    }
    assertThat(current()).isEqualTo(before);
  }

  @Test
  void everyPageHasAStrictPolicy() {
    for (String path : pages()) {
      Response page = browser.get(path);
      assertThat(page.status()).as(path).isEqualTo(200);
      assertThat(page.header("Content-Security-Policy"))
          .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'")
          .doesNotContain("unsafe", "*");
    }
  }

  @Test
  void aBadFormComesBackWithEachErrorBesideItsField() {
    Response form = submit("/rules/new", "name=mine&target=ip&limit=0&window=soon");

    assertThat(form.status()).isEqualTo(400);
    assertThat(find("id=\"limit-note\" class=\"error\">(.*?)<", form.body())).contains("0");
    assertThat(find("id=\"window-note\" class=\"error\">(.*?)<", form.body())).contains("soon");
    assertThat(form.body()).contains("value=\"mine\"");
    assertThat(submit("/rules/new", "name=login&target=ip&limit=1&window=1").body())
        .containsPattern("id=\"name-note\" class=\"error\">There is a rule");
    assertThat(submit("/blocks/new", "kind=ip&id=nobody&for=ages").body())
        .contains("id=\"id-note\" class=\"error\"", "id=\"for-note\" class=\"error\"");
  }

  @Test
  void anEditIsARevisionAuthoredByTheSignedInUser() {
    submit(
        loginRulePath(), "name=login&target=ip&endpoint=/login&limit=9&window=1h&reason=more+room");

    assertThat(current().rules().get("login").quota().limit().count()).isEqualTo(9);
    assertThat(current().author()).isEqualTo("Ann (dashboard at 127.0.0.1)");
    assertThat(current().reason()).isEqualTo("more room");
    assertThat(browser.get("/history/" + current().number()).body())
        .contains("<del>1</del>", "<ins>9</ins>");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "target: user, endpoint: /a/*/**, methods: [PUT, GET], plan: pro, limit: 9, window: 90s, algorithm: token_bucket, burst: 3, on_failure: deny, active: false, shadow: true, also: [{limit: 100, window: 1d, burst: 50}, {limit: 20, window: 1h}]",
        "target: 'header:X-Api-Key', layer: keys, host: '*.shop.example', endpoint: /a.*, limit: 9, window: 1m",
        "methods: [OPTIONS], exempt: true"
      })
  void savingAFormUntouchedKeepsEveryField(String keys) {
    FIXTURE.sync("rules: [{name: login, " + keys + "}]");
    Revision before = current();
    String fields =
        Pattern.compile(
                "<(?:input|select) id=\"(\\w+)\" name=\"\\w+\"(?: value=\"(.*?)\"|.*?value=\"(\\w+)\"(?: selected|>(?!(?:(?!</select>).)*selected)))",
                Pattern.DOTALL)
            .matcher(browser.get(loginRulePath()).body())
            .results()
            .map(m -> m.group(1) + "=" + PageFormat.urlEncode(m.group(m.group(2) == null ? 3 : 2)))
            .collect(Collectors.joining("&"));

    assertThat(submit(loginRulePath(), fields).status()).isEqualTo(303);
    assertThat(current()).isEqualTo(before);
  }

  @Test
  void aChangeFromAStalePageIsRefused() {
    long seen = current().number();
    FIXTURE.sync("rules: [{name: login, target: ip, endpoint: /login, limit: 77, window: 1h}]");
    Revision theirs = current();
    String stale =
        "name=x&target=ip&limit=5&window=1h&active=false&csrf=" + csrf + "&revision=" + seen;

    assertThat(formPaths().subList(0, 5))
        .allSatisfy(path -> assertThat(browser.post(path, stale).status()).isEqualTo(409));
    assertThat(browser.post(loginRulePath(), stale).body())
        .contains("<ins>77</ins>", "value=\"5\"");
    assertThat(current()).isEqualTo(theirs);
  }

  @Test
  void aDeletedRuleComesBackWithARollback() {
    Revision before = current();

    submit(loginRulePath() + "/delete", "");
    assertThat(current().rules().rules()).isEmpty();

    submit("/history/" + before.number() + "/rollback", "");
    assertThat(current().rules()).isEqualTo(before.rules());
    assertThat(current().number()).isEqualTo(before.number() + 2);
  }

  @Test
  void anOffenderCanBeResetBlockedAndUnblocked() {
    String caller = "'ip':'2001:db8::1','path':'/login'";
    check(GATEWAY, caller);
    check(GATEWAY, caller);
    eventually().until(() -> browser.get("/").body().contains("2001:db8::/64"));
    String query = "kind=ip&id=" + PageFormat.urlEncode("2001:db8::/64");

    submit("/reset?" + query, "");
    eventually().until(() -> check(GATEWAY, caller).status() == 200);

    submit("/blocks/new", query + "&for=1h");
    eventually().until(() -> check(GATEWAY, caller).status() == 403);

    submit(
        find("action=\"(/blocks/lift[^\"]*db8.*?)\"", browser.get("/blocks").body())
            .replace("&amp;", "&"),
        "");
    eventually().until(() -> check(GATEWAY, caller).status() == 429);
  }

  @Test
  void namesPathsUsersAndReasonsAreEscaped() {
    String markup = PageFormat.urlEncode(MARKUP);
    submit(
        "/rules/new",
        "name=%1$s&target=user&endpoint=/%1$s&plan=%1$s&limit=1&window=1h&reason=%1$s"
            .formatted(markup));
    String user = MARKUP.replace("\"", "\\\"") + "\\u202e";
    check(GATEWAY, "'ip':'3.3.3.3','path':'/login','user':'" + user + "'");
    check(GATEWAY, "'ip':'3.3.3.3','path':'/login','user':'" + user + "'");
    submit("/blocks/new", "kind=user&id=" + markup + "&reason=" + markup);
    eventually().until(() -> browser.get("/").body().contains("&gt;\\u202e"));
    String rule = "/rules/" + current().rules().get(MARKUP).id();

    assertThat(
            List.of(
                "/",
                "/rules?search=" + markup,
                rule,
                rule + "/delete",
                "/blocks",
                "/blocks/new?id=" + markup,
                "/history",
                "/history/" + current().number(),
                "/history/" + markup,
                "/explain?ip=1.1.1.1&path=%1$s&user=%1$s".formatted(markup)))
        .allSatisfy(
            path ->
                assertThat(browser.get(path).body()).contains("&lt;img").doesNotContain("<img"));
  }

  @Test
  void savingARuleShowsWhatValidateWouldWarnOf() {
    submit("/rules/new", "name=key&target=header:X-Key&limit=5&window=1M");

    assertThat(browser.get("/rules").body())
        .contains("banner warn", "month", "by address", "1.0.0");
    submit(
        "/rules/new",
        "name=up&target=ip&endpoint=/up&exempt=true&window=1m&algorithm=fixed_window");
    assertThat(browser.get("/rules").body())
        .contains("Saved the rule")
        .doesNotContain("banner warn");
  }

  @Test
  void explainAndTheListShowLayersAndExemptions() {
    FIXTURE.sync(
        """
        rules:
          - {name: health, endpoint: /healthz, exempt: true}
          - {name: key, target: "header:X-Api-Key", host: api.example, limit: 7, window: 1m}
          - {name: tenant, layer: tenants, target: "claim:org_id", limit: 70, window: 1m}
        """);

    assertThat(
            browser
                .get("/explain?ip=4.4.4.4&host=API.example&headers=x-api-key&claims=org_id")
                .body())
        .contains(
            "key</bdi> applies",
            "by the header X-Api-Key",
            "Must also pass",
            "by the claim org_id, layer tenants");
    assertThat(browser.get("/explain?ip=4.4.4.4&path=/healthz").body())
        .contains("health</bdi> applies", "nothing counts it");
    assertThat(browser.get("/explain?ip=4.4.4.4&headers=X-Api-Key:a").status()).isEqualTo(400);
    assertThat(browser.get("/rules?search=health").body())
        .contains("Exempt")
        .containsOnlyOnce("5 per 1m");
  }

  @Test
  void explainNamesTheWinnerAndSpendsNothing() {
    assertThat(browser.get("/explain?ip=4.4.4.4&path=//LOGIN").body())
        .contains("login</bdi> applies");
    assertThat(browser.get("/explain?ip=four").status()).isEqualTo(400);
    assertThat(check(GATEWAY, "'ip':'4.4.4.4','path':'/login'").status()).isEqualTo(200);
  }

  @Test
  void everyPageSaysWhoPausedAndWhy() {
    FIXTURE.whilePaused(
        () -> {
          eventually().until(() -> browser.get("/status").body().contains("a drill"));
          assertThat(pages())
              .allSatisfy(
                  path -> assertThat(browser.get(path).body()).contains("Paused", "By operator"));
        });
  }

  @Test
  void aLongListIsPagedAndSearched() {
    FIXTURE.sync(
        IntStream.range(0, 150)
            .mapToObj("{name: r%1$s, target: ip, endpoint: /p%1$s, limit: 1, window: 1}"::formatted)
            .collect(Collectors.joining(",", "rules: [", "]")));

    assertThat(browser.get("/rules").body())
        .contains("/p99<", "first=100")
        .doesNotContain("/p100<");
    assertThat(browser.get("/rules?first=100").body()).contains("/p149<").doesNotContain("/p99<");
    assertThat(browser.get("/rules?search=P149").body()).contains("/p149<").doesNotContain("/p14<");
  }

  private static RawHttpClient signIn() {
    String cookie =
        SIGNED_OUT.post("/sign-in", "name=Ann&token=" + GatewayFixture.TOKEN).header("Set-Cookie");
    return SIGNED_OUT.withHeader("Cookie", cookie.substring(0, cookie.indexOf(';')));
  }

  private Response submit(String path, String fields) {
    return browser.post(path, fields + "&csrf=" + csrf + "&revision=" + current().number());
  }

  private static List<String> pages() {
    return List.of(
        "/",
        "/?range=7d",
        "/rules",
        "/rules/new",
        loginRulePath(),
        loginRulePath() + "/delete",
        "/pause",
        "/resume",
        "/blocks",
        "/blocks/new",
        "/history",
        "/history/1",
        "/callers",
        "/caller?kind=ip&id=192.0.2.1",
        "/caller/block?kind=ip&id=192.0.2.1",
        "/audit",
        "/explain");
  }

  /** The first five change the rules. */
  private static List<String> formPaths() {
    return List.of(
        "/rules/new",
        loginRulePath(),
        loginRulePath() + "/active",
        loginRulePath() + "/delete",
        "/history/1/rollback",
        "/reset",
        "/pause",
        "/resume",
        "/blocks/new",
        "/blocks/lift",
        "/blocks/list/lift",
        "/caller/block",
        "/caller/unblock",
        "/sign-out");
  }

  private static Revision current() {
    return FIXTURE.plane().revisions().current();
  }

  private static String loginRulePath() {
    Rule rule = current().rules().get("login");
    return "/rules/" + rule.id();
  }

  private static String find(String pattern, String html) {
    Matcher matcher = Pattern.compile(pattern).matcher(html);
    assertThat(matcher.find()).as("%s in %s", pattern, html).isTrue();
    return matcher.group(1);
  }
}
