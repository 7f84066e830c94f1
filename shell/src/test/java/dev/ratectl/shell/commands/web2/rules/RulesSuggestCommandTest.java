package dev.ratectl.shell.commands.web2.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class RulesSuggestCommandTest {
  private static final String RULES =
      """
      rules:
        - { name: login, target: ip, endpoint: /login, limit: 2, window: 1m, also: [99/1h] }
        - { name: search, target: ip, endpoint: /search, limit: 7, window: 1m }
      """;

  @TempDir Path home;
  private Cli cli;
  private Path rules;
  private Path log;

  /** Caller N signs in N times. */
  private static String logOfTwentyCallers() {
    StringBuilder text = new StringBuilder();
    for (int caller = 1; caller <= 20; caller++) {
      text.append(
          "203.0.113.%s - - [01/Mar/2024:12:00:00 +0000] \"POST /login HTTP/1.1\" 200 1\n"
              .formatted(caller)
              .repeat(caller));
    }
    return text.toString();
  }

  @BeforeEach
  void writeTheFiles() throws IOException {
    cli = Cli.in(home);
    rules = Files.writeString(home.resolve("rules.yaml"), RULES);
    log = Files.writeString(home.resolve("access.log"), logOfTwentyCallers());
  }

  @Test
  void aFilesRulesGetLimitsWithTheirEvidence() {
    JsonNode json = cli.json("rules suggest --percentile 90 --file", rules, log);
    String text = cli.run("rules suggest --percentile 90 --file", rules, log).exits(0).out();

    assertThat(json.path("suggestions")).hasSize(1);
    JsonNode login = json.at("/suggestions/0");
    assertThat(login.path("rule").asString()).isEqualTo("login");
    assertThat(login.path("limit").asInt()).isEqualTo(18);
    assertThat(login.path("present").asInt()).isEqualTo(2);
    assertThat(login.at("/also/0/present").asInt()).isEqualTo(99);
    assertThat(login.at("/wouldDeny/mostDenied/0/caller/id").asString()).isEqualTo("203.0.113.20");
    assertThat(json.path("unmatched")).hasToString("[\"search\",\"fallback\"]");
    assertThat(text.replaceAll(" +", " "))
        .contains("login 2 per 1m 20 10 20 20 18 per 1m", "(also) 99 per 1h")
        .contains("login 2 callers, 3 of 210 requests ip 203.0.113.20 2")
        .contains("no suggestion: search, fallback.");
  }

  @Test
  void savedLimitsReplayAsPromisedAndReplaceAFileOnlyWithConsent() throws IOException {
    String inPlace = "rules suggest --percentile 90 --file " + rules + " --to " + rules;

    assertThat(cli.run(inPlace, log).err()).contains("Overwrite");
    assertThat(cli.run(inPlace + " --dry-run", log).exits(0).out()).contains("Dry run");
    assertThat(rules).hasContent(RULES);
    cli.run(inPlace + " --yes", log).exits(0);

    assertThat(cli.json("rules replay --file", rules, log).path("denied").asInt()).isEqualTo(3);
    assertThat(Files.readString(rules)).contains("The limit was 2.").doesNotContain("shadow");
  }

  @Test
  void aLogOnStandardInputGivesAFirstRuleSetThatIsValidAndDeniesNobody() {
    for (String name : new String[] {"first.yaml", "first.json"}) {
      Path first = home.resolve(name);

      Cli.Run run = cli.reading(logOfTwentyCallers()).run("rules suggest - --to", first).exits(0);

      assertThat(run.out()).contains("POST /login", "20 (few)", "Saved 2 rules");
      assertThat(run.err()).contains("too few callers for p99");
      assertThat(cli.json("rules validate", first).path("warnings")).isEmpty();
      assertThat(cli.json("rules replay --file", first, log).path("denied").asInt()).isZero();
    }
  }

  @Test
  void theFileAloneGoesToStandardOutput() {
    String yaml = cli.run("rules suggest --to -", log).exits(0).out();

    assertThat(cli.reading(yaml).json("rules validate -").path("ruleCount").asInt()).isEqualTo(2);
  }

  @Test
  void aTruncatedLogGivesTheFiguresSoFarAndAnErrorButNoFile() throws IOException {
    ByteArrayOutputStream gzip = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(gzip)) {
      out.write(logOfTwentyCallers().getBytes(UTF_8));
    }
    Files.write(log, Arrays.copyOf(gzip.toByteArray(), gzip.size() - 20));
    Path first = home.resolve("first.yaml");

    Cli.Run report = cli.run("rules suggest", log);
    Cli.Run saving = cli.run("rules suggest --to", first, log);

    assertThat(report.exitCode()).isNotZero().isEqualTo(saving.exitCode());
    assertThat(report.out()).contains("POST /login");
    assertThat(saving.err()).contains("truncated", "No rule file was written.");
    assertThat(first).doesNotExist();
  }

  @Test
  void aFirstRuleSetSaysThatItReplacesTheRulesInAFile() {
    assertThat(cli.run("rules suggest --to", rules, log).err()).contains("lose all that is in it");
    assertThat(rules).hasContent(RULES);
  }

  @Test
  void aLogIsNeverOverwritten() {
    Cli.Run run = cli.run("rules suggest --yes --to", log, log);

    assertThat(run.err()).contains("is one of the logs");
    assertThat(log).hasContent(logOfTwentyCallers());
  }
}
