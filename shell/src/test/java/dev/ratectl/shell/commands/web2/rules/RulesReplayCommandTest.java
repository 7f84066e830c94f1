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

class RulesReplayCommandTest {
  private static final String LINE =
      "10.0.0.5 - - [01/Mar/2024:12:00:00 +0000] \"GET / HTTP/1.1\" 200 1 \"-\" \"-\" \"%s\"\n";

  @TempDir Path home;
  private Cli cli;
  private Path rules;

  @BeforeEach
  void writeRules() throws IOException {
    cli = Cli.in(home);
    rules =
        Files.writeString(
            home.resolve("rules.yaml"),
            """
            rules:
              - { name: each, target: ip, limit: 1, window: 1m }
              - { name: ceiling, layer: site, target: all, limit: 9, window: 1m }
              - { name: pro, target: user, plan: pro, limit: 9, window: 1m }
            """);
  }

  @Test
  void aPatternIsExpandedAndTheReportNamesEachFileAndEachKindOfRule() throws IOException {
    Files.writeString(home.resolve("access.log"), LINE.formatted("-").repeat(2));
    Files.writeString(home.resolve("access.log.1"), "");

    Cli.Run run = cli.run("rules replay", home.resolve("access.log*"), "--file", rules).exits(0);

    assertThat(run.out())
        .containsPattern("access.log +\\S.* 2 +0\n")
        .containsPattern("access.log.1 +empty")
        .containsPattern("ceiling \\(layer site\\) +1 +0 +0.0% +1\n")
        .contains("pro (no plan in the log)");
  }

  @Test
  void aTruncatedArchiveGivesTheFiguresSoFarAndAnError() throws IOException {
    ByteArrayOutputStream gzip = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(gzip)) {
      out.write(LINE.formatted("-").repeat(3).getBytes(UTF_8));
    }
    Path cut = Files.write(home.resolve("cut"), Arrays.copyOf(gzip.toByteArray(), gzip.size() - 4));

    Cli.Run text = cli.run("rules replay", cut, "--file", rules).exits(64);
    JsonNode json = cli.run("rules replay -o json", cut, "--file", rules).exits(64).json();

    assertThat(text.out()).contains("Incomplete").containsPattern("Requests +3 ");
    assertThat(text.err()).contains("error: " + cut + " is a truncated gzip file");
    assertThat(json.path("requests").asInt()).isEqualTo(3);
    assertThat(json.at("/error/message").asString()).contains("truncated");
    assertThat(json.at("/files/0/problem").asString()).contains("truncated");
  }

  @Test
  void theTrustedHopThatTheWarningNamesSeparatesTheClients() {
    Cli piped = cli.reading(LINE.formatted("203.0.113.7") + LINE.formatted("203.0.113.8"));

    JsonNode merged = piped.json("rules replay - --file", rules);
    JsonNode separate = piped.json("rules replay - --trusted-hop 10.0.0.0/8 --file", rules);

    assertThat(merged.path("denied").asInt()).isOne();
    assertThat(merged.at("/warnings/0").asString()).contains("--trusted-hop 10.0.0.0/8 ");
    assertThat(separate.path("denied").asInt()).isZero();
  }

  @Test
  void anotherLayoutIsReadWithItsFormat() {
    Cli piped = cli.reading("GET|/a|203.0.113.7|1700000000.000\n");
    String format = "$request_method|$request_uri|$remote_addr|$msec";

    piped.run("rules replay - --file", rules).exits(64);
    assertThat(piped.json("rules replay - --file", rules, "--log-format", format).path("requests"))
        .hasToString("1");
  }
}
