package dev.ratectl.shell.commands.web2.rules;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.Ports;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class RulesCommandsWithoutServersTest {
  private static final String RULES =
      """
      rules:
        - { name: café, target: ip, endpoint: /login, methods: [POST], limit: 2, window: 1m }
        - { name: members, target: user, limit: 1, window: 1m }
      """;
  private static final String POST =
      "203.0.113.7 - %s [01/Mar/2024:12:00:00 +0000] \"POST %s HTTP/1.1\" 200 1\n";

  @TempDir Path home;
  private Cli cli;
  private Path rules;

  @BeforeEach
  void saveTheRulesAsWindowsWould() throws IOException {
    cli = Cli.in(home);
    rules = Files.writeString(home.resolve("rules.yaml"), RULES.replace("\n", "\r\n"), UTF_16);
  }

  @Test
  void aGoodFileIsValidByNameAndFromStandardInput() {
    assertThat(cli.run("rules validate", rules).exits(0).out()).contains("is valid: 2 rules");
    assertThat(cli.reading(RULES).json("rules validate -").path("ruleCount").asInt()).isEqualTo(2);
  }

  @Test
  void twoFilesAreComparedWithNoServer() {
    Cli edited = cli.reading(RULES.replace("limit: 2", "limit: 3").replace("members", "users"));

    Cli.Run text = edited.run("rules diff - --against", rules).exits(2);
    JsonNode json = edited.run("rules diff - -o json --against", rules).exits(2).json();

    assertThat(text.out()).contains("limit: 2 -> 3", "+ users", "- members", "1 added");
    assertThat(json.at("/added/0").asString()).isEqualTo("users");
    assertThat(json.at("/changed/0").asString()).isEqualTo("café");
    assertThat(json.at("/removed/0").asString()).isEqualTo("members");
    assertThat(cli.reading(RULES).run("rules diff - --against", rules).exits(0).out())
        .contains("No difference from " + rules);
  }

  @Test
  void aBadOldFileIsNamed() {
    assertThat(cli.reading("rules: 1").run("rules diff --against -", rules).exits(64).err())
        .contains("standard input:1");
    assertThat(cli.reading(RULES).run("rules diff - --against -").exits(64).err())
        .contains("Only one");
  }

  @Test
  void aBadFileExits64WithEveryProblem() {
    Cli reading = cli.reading(RULES.replace("limit: 2", "limt: 2").replace("limit: 1", "limit: 0"));

    Cli.Run run = reading.run("rules validate -").exits(64);
    JsonNode json = reading.run("rules validate - -o json").exits(64).json();

    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .contains("standard input:2: rule \"café\" has the unknown key", "standard input:3: ");
    assertThat(json.at("/error/code").asString()).isEqualTo("invalid_rules");
    assertThat(json.at("/problems/1/line").asInt()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rules sync missing.yaml",
        "rules sync -",
        "rules diff -",
        "rules rollback latest",
        "rules add fallback --target ip --limit 1 --window 1m",
        "rules add a --target ip --limit 1",
        "rules add a --target ip --limit 1 --window 1m --burst 5",
        "rules set a",
        "rules set a --limit 0",
        "rules set a --methods PSOT",
        "rules explain --ip nowhere --path /",
        "rules replay missing.log",
        "rules replay - --file -"
      })
  void badInputExits64BeforeAnyServerIsAsked(String line) {
    assertThat(withUnreachableStores().run(line).exits(64).err()).doesNotContain("Pass --");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rules list", "rules history", "rules sync -", "rules import"})
  void anUnreachableStoreExits1AndIsNamed(String line) {
    assertThat(withUnreachableStores().reading(RULES).run(line).exits(1).err())
        .containsPattern("error: .*127.0.0.1");
  }

  @Test
  void explainNamesTheWinnerAndWhyTheOthersLost() {
    String line = "rules explain --ip 203.0.113.7 --path //LOGIN/ --file";

    assertThat(cli.json(line, rules, "--method", "post").path("rule").asString()).isEqualTo("café");
    assertThat(cli.json(line, rules).path("rule").asString()).isEqualTo("fallback");
    assertThat(cli.run(line, rules).exits(0).out())
        .contains("GET /login", "it is for POST only", "the caller is anonymous");
  }

  @Test
  void explainListsTheRuleOfEachLayer() {
    String layered =
        """
        rules:
          - {name: key, target: "header:X-Key", limit: 6, window: 1m}
          - {name: ceiling, layer: site, target: all, host: api.example, limit: 50, window: 1m}
        """;
    String line = "rules explain --ip 192.0.2.1 --header X-Key=abc --host API.example --file -";

    assertThat(cli.reading(layered).run(line).exits(0).out())
        .contains("GET api.example/", "x-key=sha256:ba7816bf8f01cfea414140de5dae2223")
        .containsPattern("site +ceiling +50 per 1m, fixed_window +all callers");
    assertThat(cli.reading(layered).json(line).at("/layers/0/rule").asString())
        .isEqualTo("ceiling");
  }

  @Test
  void replayGivesTotalsFiguresByRuleAndTheLinesThatItSkipped() {
    Cli.Run run =
        cli.reading(POST.formatted("-", "/login").repeat(5) + "junk\n")
            .run("-o json rules replay - --file", rules)
            .exits(0);

    assertThat(run.out())
        .contains(
            "\"requests\":5,\"allowed\":2,\"denied\":3,\"skippedLines\":1", "\"change\":null");
    assertThat(run.json().at("/rules/café/denied").asInt()).isEqualTo(3);
    assertThat(run.err()).contains("skipped 1 line", "line 6");
  }

  @Test
  void aUserFromALogCannotInjectTerminalEscapes() {
    String log = POST.formatted("\033[2Jeve", "/").repeat(2);

    assertThat(cli.reading(log).run("rules replay - --file", rules).exits(0).out())
        .contains("[2Jeve")
        .doesNotContain("\033");
  }

  @Test
  void aLogInAnUnknownFormatShowsItsFirstLineAndWhatItLacks() {
    assertThat(cli.reading("time,ip\n").run("rules replay - --file", rules).exits(64).err())
        .contains("\"time,ip\"", "in no format that ratectl recognises", "--log-format");
  }

  @Test
  void aMistakeInTheLogFormatNamesTheOptionOnce() {
    for (String format : List.of("combined", "ip=a,time=b", "$remote_addr")) {
      assertThat(cli.run("rules replay - --log-format", format).exits(64).err())
          .containsOnlyOnce("--log-format");
    }
  }

  @Test
  void withNoStoreReplayAndExplainPointToTheFileOption() {
    for (String command : List.of("rules replay -", "rules explain --ip 203.0.113.7 --path /")) {
      assertThat(cli.run(command).exits(64).err())
          .contains(" is set. Pass", "--file", "needs no server");
    }
    assertThat(cli.run("rules list").exits(64).err()).doesNotContain("--file");
  }

  @Test
  void aFileIsReplayedEvenWhenTheLiveRulesAreUnreachable() {
    Cli.Run run =
        withUnreachableStores()
            .reading(POST.formatted("-", "/"))
            .run("rules replay - --file", rules);

    assertThat(run.exits(0).err()).contains("Skipped the comparison with the live rules");
  }

  @Test
  void twoFilesCanBeComparedOnALog() throws IOException {
    Path old = Files.writeString(home.resolve("old.yaml"), "rules: []");

    JsonNode json =
        cli.reading(POST.formatted("-", "/login").repeat(9))
            .json("rules replay - --file", rules, "--against", old);

    assertThat(json.at("/change/newlyDenied").asInt()).isEqualTo(3);
  }

  private Cli withUnreachableStores() {
    int port = Ports.free();
    return cli.with("RATECTL_REDIS", "redis://127.0.0.1:" + port)
        .with("RATECTL_MONGO", "mongodb://127.0.0.1:" + port)
        .with("RATECTL_TIMEOUT", "300ms");
  }
}
