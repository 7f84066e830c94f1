package dev.ratectl.rules.suggest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.replay.LogReplay;
import dev.ratectl.rules.replay.ReplayResult;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RuleProposerTest {
  private final Random random = new Random(18);

  @Test
  void anApiGetsRulesForSignInAndForItsBusiestPatterns() {
    SuggestionResult result = propose(apiLog());

    assertThat(result.rules().rules())
        .allMatch(Rule::shadow)
        .extracting(RuleProposerTest::describe)
        .containsExactlyInAnyOrder(
            "api-login [POST] /api/login",
            "api-users [] /api/users/*",
            "api-orders-items [] /api/orders/*/items",
            "profiles-posts [] /profiles/*/posts",
            "site-wide [] null");
  }

  @Test
  void theSavedFileDeniesNobodyAndItsEvidenceIsThatOfItsReplay() {
    TestLog log =
        apiLog().repeat(700, 0, 7, "GET /api/users/1").repeat(40, 0, 8, "POST /api/login");
    SuggestionResult result = RuleProposer.run(log.open(), Percentile.P50, 5, read -> {});

    String yaml = EvidenceFile.ofProposal(result);

    ReplayResult replay =
        LogReplay.run(log.open(), RuleFile.parse(yaml, "saved").rules(), null, 5, read -> {});
    assertThat(replay.denied()).isZero();
    assertThat(result.rules().fallback().limit()).hasToString("2000 per 1m");
    for (RuleSuggestion suggestion : result.suggestions()) {
      ReplayResult.RuleCount replayed = replay.rules().get(suggestion.rule().name());
      assertThat(suggestion.wouldDeny().requests()).isEqualTo(replayed.denied());
      assertThat(suggestion.requests()).isEqualTo(replayed.allowed() + replayed.denied());
    }
    assertThat(yaml)
        .contains(
            """
              # Looks like sign-in, or another form that takes a password or a code.
              # 43 requests from 4 callers. Would deny 35, from 1 caller.
              # Peaks per 1m: p50 1, p99 40, max 40. Raised to 5, to allow for retries.
              # Too few callers for p50 to mean much. Check this limit.
              - name: api-login
            """);
    assertThat(yaml.replaceAll("\n *# ", " "))
        .contains(
            "While site-wide is a shadow rule, the fallback limits",
            "Once it is enforced, no request reaches the fallback.")
        .doesNotContain("always enforced");
  }

  @Test
  void aRuleThatSharesRequestsWithAnotherSaysSo() {
    TestLog log = new TestLog().add(0, 1, "POST /users/sign_in");
    for (int i = 0; i < 20; i++) {
      log.add(0, i, "GET /users/" + i).add(0, i, "GET /search");
    }

    String yaml = EvidenceFile.ofProposal(propose(log)).replace("\n  #", "");

    assertThat(yaml)
        .contains("also match users.", "also match users-sign-in.")
        .doesNotContain("match search");
  }

  @Test
  void aBranchWithNoBusyPartsGetsOneRuleAndACollectionGetsTwo() {
    TestLog log = new TestLog();
    for (int i = 0; i < 100; i++) {
      log.add(0, i, "GET /files" + ("/" + word()).repeat(1 + i % 20))
          .add(0, i, "GET /users")
          .add(0, i, "GET /users/" + i);
    }

    assertThat(propose(log).rules().rules())
        .extracting(RuleProposerTest::describe)
        .containsExactly(
            "files [] /files/**", "users [] /users", "users-item [] /users/*", "site-wide [] null");
  }

  @Test
  void aScannerNeitherHidesRealPathsNorGetsRules() {
    TestLog log = apiLog();
    for (int i = 0; i < 5000; i++) {
      log.add(0, 999, "GET /" + word() + "/" + word() + ".php");
    }

    assertThat(propose(log).rules().rules())
        .extracting(RuleProposerTest::describe)
        .containsExactlyInAnyOrderElementsOf(
            propose(apiLog()).rules().rules().stream().map(RuleProposerTest::describe).toList());
  }

  @Test
  void theTreeOfPathsStaysSmallWhateverIsAdded() {
    PathTree tree = new PathTree();
    for (int i = 0; i < 6000; i++) {
      tree.add(List.of("api", "search"));
      tree.add(random.ints(20, 0, 20).mapToObj(segment -> "s" + segment).toList());
    }

    assertThat(tree.size()).isLessThanOrEqualTo(PathTree.MAX_NODES);
    assertThat(tree.busyPatterns().get(0).segments()).containsExactly("api", "search");
  }

  @Test
  void theFileIsValidWithNoWarningWhateverThePathsHold() {
    List<String> segments =
        List.of(
            "*",
            "**",
            "a*b",
            "%2a%2a",
            ":id",
            "{id}",
            "<int:id>",
            "(.*)",
            "[0-9]+",
            "^a$",
            "a%20b",
            "%0a-%20name:x",
            "%1b[2J",
            "%e2%80%ae",
            "%23",
            "%3f",
            "%2f",
            "%ff",
            "%",
            "a\\\\b",
            "%22",
            "fallback",
            "site-wide",
            "null",
            "1e3",
            "---",
            "...",
            "caf%C3%A9",
            "%E3%85%A4",
            "~ann",
            "x".repeat(2000),
            "%E6%97%A5".repeat(11),
            "%E6%97%A5".repeat(99));
    for (String segment : segments) {
      TestLog log =
          new TestLog()
              .repeat(3, 0, 1, "GET /" + segment)
              .repeat(3, 0, 1, "GET /shop" + ("/" + segment).repeat(9))
              .repeat(3, 0, 1, "POST /" + segment + "/login");
      SuggestionResult result = propose(log);

      String yaml = EvidenceFile.ofProposal(result);

      assertThat(RuleFile.parse(yaml, segment)).isEqualTo(new RuleFile(result.rules(), List.of()));
      assertThat(yaml).matches("[ -~\n]*");
      assertThat(result.unmatched()).as(segment).isEmpty();
      assertThat(result.rules().rules()).as(segment).hasSizeGreaterThan(2);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "42",
        "42.json",
        "2024-03-01",
        "1.2.3",
        "inv-20391",
        "9fceb02",
        "cus_nffrfeufnv2hib9x",
        "01arz3ndektsv4rrffq69g5fav",
        "123e4567-e89b-12d3-a456-426614174000"
      })
  void anIdBecomesAStar(String segment) {
    assertThat(PathSegments.generalise(segment)).isEqualTo("*");
  }

  @ParameterizedTest
  @ValueSource(strings = {"v1", "oauth2", "2fa", "feed", "defaced", "v1beta1", "index.php"})
  void aNameStays(String segment) {
    assertThat(PathSegments.generalise(segment)).isEqualTo(segment);
  }

  @Test
  void onlyFormsThatTakeCredentialsLookLikeSignIn() {
    TestLog log = new TestLog().add(0, 1, "GET /login");
    for (String path :
        List.of(
            "/wp-login.php",
            "/oauth/token",
            "/password/reset",
            "/session",
            "/auth/logout",
            "/auth/refresh",
            "/authors",
            "/blogin",
            "/sessions/7/messages")) {
      log.add(0, 1, "POST " + path);
    }

    assertThat(propose(log).rules().rules())
        .filteredOn(rule -> !rule.methods().isEmpty())
        .extracting(RuleProposerTest::describe)
        .containsExactlyInAnyOrder(
            "wp-login [POST] /wp-login.php",
            "oauth-token [POST] /oauth/token",
            "password-reset [POST] /password/reset",
            "session [POST] /session");
  }

  @Test
  void aSignInPageWithNoFormInTheLogGetsARuleThatCoversItsFormToo() {
    assertThat(propose(new TestLog().add(0, 1, "GET /login")).rules().rules())
        .extracting(RuleProposerTest::describe)
        .contains("login [GET, POST] /login");
  }

  private TestLog apiLog() {
    TestLog log = new TestLog();
    for (int caller = 100; caller < 200; caller++) {
      log.add(0, caller, "GET /api/users/" + random.nextInt(9999) + "?page=2")
          .add(0, caller, "GET /api/orders/" + new UUID(random.nextLong(), caller) + "/items")
          .add(0, caller, "GET /profiles/" + word() + "/posts")
          .add(0, caller, "GET /assets/app.js");
    }
    return log.add(0, 1, "GET /about")
        .add(0, 1, "POST /api/login")
        .add(0, 2, "POST /api/login")
        .add(0, 3, "POST //API/login/");
  }

  private String word() {
    return random
        .ints(8, 'a', 'z')
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
  }

  private static SuggestionResult propose(TestLog log) {
    return RuleProposer.run(log.open(), Percentile.P99, 5, read -> {});
  }

  private static String describe(Rule rule) {
    return rule.name() + " " + rule.methods() + " " + rule.endpoint();
  }
}
