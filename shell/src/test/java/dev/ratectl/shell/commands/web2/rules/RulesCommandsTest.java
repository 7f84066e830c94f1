package dev.ratectl.shell.commands.web2.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class RulesCommandsTest {
  private static final String RULES =
      """
      allow: [10.0.0.0/8]
      rules:
        - { name: login, target: ip, endpoint: /login, limit: 5, window: 1m }
        - { name: api, target: user, plan: pro, limit: 60, window: 1h, algorithm: token_bucket }
      """;

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void syncTheFirstRevision() {
    cli = inFreshNamespace(home);
    assertThat(names(cli.reading(RULES).json("rules sync - --reason first"), "added"))
        .containsExactly("login", "api");
  }

  static Cli inFreshNamespace(Path home) {
    return Cli.in(home)
        .with("RATECTL_REDIS", SharedServers.redisUri())
        .with("RATECTL_MONGO", SharedServers.mongoUri())
        .with("RATECTL_NAMESPACE", UUID.randomUUID())
        .with("RATECTL_TIMEOUT", "1m")
        .with("RATECTL_AUTHOR", "ops");
  }

  @Test
  void aSyncedFileIsListedHasNoDifferenceAndMakesNoSecondRevision() {
    cli.reading(RULES).run("rules diff -").exits(0);

    assertThat(cli.reading(RULES).json("rules sync -").path("revision").asInt()).isEqualTo(1);
    assertThat(cli.json("rules list").at("/rules/1").toString())
        .contains(
            "\"name\":\"api\"",
            "\"limit\":60,\"windowSeconds\":3600,\"algorithm\":\"token_bucket\"",
            "\"active\":true");
    assertThat(cli.run("rules list").out()).contains("5 per 1m", "fallback", "10.0.0.0/8");
    assertThat(cli.run("completion bash -- rules disable lo").out()).contains("login");
  }

  @Test
  void aDiffAndADryRunShowEachFieldOldAndNewAndChangeNothing() {
    Cli edited = cli.reading(RULES.replace("limit: 5", "limit: 3").replace("10.0.0.0/8", "::1"));

    assertThat(edited.run("rules diff -").exits(2).out())
        .contains("~ login", "limit: 5 -> 3", "+ allow: ::1", "- allow: 10.0.0.0/8");
    assertThat(edited.run("rules sync - --dry-run").exits(0).out())
        .contains("limit: 5 -> 3", "Revision 2 would be live");
    assertThat(revision()).isEqualTo(1);
  }

  @Test
  void aFileWhoseLastRuleIsInvalidChangesNothing() {
    String file = RULES.replace("limit: 5", "limit: 3").replace("token_bucket", "leaky");

    cli.reading(file).run("rules sync - --yes").exits(64);

    assertThat(revision()).isEqualTo(1);
  }

  @Test
  void aRenameIsARemovalAndAnAdditionAndNeedsAYes() {
    Cli renamed = cli.reading(RULES.replace("name: login", "name: sign-in"));

    assertThat(renamed.run("rules sync -").exits(1).err()).contains("--yes");
    assertThat(renamed.answering("n").run("rules sync -").exits(1).err()).contains("- login");
    assertThat(revision()).isEqualTo(1);

    JsonNode json = renamed.answering("y").json("rules sync -");
    assertThat(names(json, "added")).containsExactly("sign-in");
    assertThat(names(json, "removed")).containsExactly("login");
    assertThat(names(json, "changed")).isEmpty();
  }

  @Test
  void aProtectedProfileNeedsConfirmationForAnyChange() {
    cli.run("profile add prod --protected --redis", SharedServers.redisUri()).exits(0);

    assertThat(cli.run("-p prod rules disable login").exits(1).err()).contains("Profile prod");
    assertThat(revision()).isEqualTo(1);
    cli.run("-p prod rules disable login --yes").exits(0);
    assertThat(revision()).isEqualTo(2);
  }

  @Test
  void aStaleRevisionGuardFails() {
    cli.run("rules set login --limit 4 --if-revision 1").exits(0);

    JsonNode json = cli.reading(RULES).run("-o json rules sync - --if-revision 1").exits(1).json();

    assertThat(json.at("/error/code").asString()).isEqualTo("revision_conflict");
  }

  @Test
  void oneRuleCanBeEditedAndEachEditIsSafeToRepeat() {
    for (String line :
        List.of(
            "add a --target ip --methods get --methods PUT --limit 1 --window 90 --also 9/1h --shadow",
            "set a --methods '' --on-failure deny --shadow=false",
            "disable a",
            "enable a",
            "set fallback --limit 50",
            "remove login --yes")) {
      int next = revision() + 1;
      assertThat(cli.json("rules " + line).path("revision").asInt()).isEqualTo(next);
      assertThat(cli.json("rules " + line).path("revision").asInt()).isEqualTo(next);
    }

    assertThat(cli.run("rules export").out())
        .contains("fallback: { limit: 50, window: 1m, algorithm: sliding_window }")
        .doesNotContain("login")
        .endsWith(
            """
              - name: a
                target: ip
                limit: 1
                window: 1m30s
                algorithm: fixed_window
                also: [{ limit: 9, window: 1h }]
                on_failure: deny
            """);
  }

  @Test
  void anEditThatIsATypoOrWouldClashIsRefused() {
    String add = "--target ip --endpoint /LOGIN --limit 1 --window 1m";

    assertThat(cli.run("rules remove logn --yes").exits(64).err()).contains("mean \"login\"?");
    assertThat(cli.run("rules add login " + add).exits(64).err()).contains("rules set");
    assertThat(cli.run("rules add twin " + add).exits(64).err()).contains("could tie");
    assertThat(cli.run("rules set fallback --plan pro").exits(64).err()).contains("\"plan\"");
    assertThat(revision()).isEqualTo(1);
  }

  @Test
  void whatExportWritesSyncReadsWithNoChange() throws IOException {
    Path file = Files.writeString(home.resolve("rules.yaml"), "# mine");

    cli.run("rules export --to", file).exits(1);
    assertThat(file).hasContent("# mine");
    cli.run("rules export --yes --to", file).exits(0);

    cli.run("rules diff", file).exits(0);
    cli.reading(cli.run("rules export -o json").out()).run("rules diff -").exits(0);
  }

  @Test
  void aRollbackIsANewRevisionInTheHistoryAndLiftsNoPauseOrBlock() {
    cli.run("rules set login --limit 1").exits(0);
    cli.run("caller block --ip 198.51.100.9").exits(0);
    cli.run("pause --plane web2").exits(0);

    JsonNode rollback = cli.json("rules rollback 1 --reason", "too strict");

    assertThat(rollback.path("revision").asInt()).isEqualTo(3);
    cli.reading(RULES).run("rules diff -").exits(0);
    assertThat(cli.run("rules history --limit 2 --diff").out())
        .containsSubsequence("Revision 3", "ops: too strict", "1 -> 5", "Revision 2", "5 -> 1")
        .doesNotContain("first");
    assertThat(names(cli.json("rules history").at("/revisions/2"), "added")).hasSize(2);
    cli.run("caller check --ip 203.0.113.7 --path /").exits(3);
    assertThat(cli.run("caller blocked").out()).contains("198.51.100.9");
    cli.run("rules rollback 9").exits(64);
  }

  @Test
  void optionsMayBeSpelledAsAFileOrApiShieldSpellsItsKeys() {
    cli.run(
            "rules add old --target ip --scope endpoint --identifier /old --limit 2 --timeWindow 90 --on_failure deny --shadow true")
        .exits(0);
    cli.run("rules set old --shadow false --time-window 30").exits(0);

    assertThat(cli.run("rules export").exits(0).out())
        .contains("endpoint: /old", "window: 30s", "on_failure: deny")
        .doesNotContain("shadow");
    assertThat(cli.run("rules add new --target ip --limit 1").exits(64).err()).contains("window");
  }

  @Test
  void explainAndReplayUseTheLiveSetAndSpendNothing() throws IOException {
    Cli withLog =
        cli.reading("1.2.3.4 - - [01/Mar/2024:12:00:00 +0000] \"GET /login\"\n".repeat(8));
    Path stricter = Files.writeString(home.resolve("new.yaml"), RULES.replace("t: 5", "t: 1"));

    assertThat(cli.json("rules explain --ip 1.2.3.4 --path /login").path("rule").asString())
        .isEqualTo("login");
    assertThat(withLog.json("rules replay -").path("denied").asInt()).isEqualTo(3);
    assertThat(withLog.run("rules replay - --file", stricter).exits(0).out())
        .containsPattern("Compared with revision 1\\s+Newly denied +4\\s+Newly allowed +0");
    assertThat(cli.json("caller check --ip 1.2.3.4 --path /login").path("remaining").asInt())
        .isEqualTo(4);
  }

  private int revision() {
    return cli.json("rules list").path("revision").asInt();
  }

  private static List<String> names(JsonNode json, String field) {
    return json.required(field).valueStream().map(JsonNode::asString).toList();
  }
}
