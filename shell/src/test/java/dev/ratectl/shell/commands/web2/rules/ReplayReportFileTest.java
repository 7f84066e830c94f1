package dev.ratectl.shell.commands.web2.rules;

import static dev.ratectl.shell.report.HtmlPage.parse;
import static dev.ratectl.shell.report.HtmlPage.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.comparison.model.SampleLogs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class ReplayReportFileTest {
  private static final String LOG =
      SampleLogs.requests("192.0.2.1", "/login", 0, 1, 2, 2)
          + SampleLogs.requests("192.0.2.2", "/search", 3, 4);
  private static final String OLD =
      "rules: [{ name: search, target: ip, endpoint: /search, limit: 1, window: 1m }]";
  private static final String NEW =
      "rules: [{ name: login, target: ip, endpoint: /login, limit: 1, window: 1m }]";

  /** It tries to be a tag, a link, a mention, a table cell and the end of a code span. */
  private static final String MARKUP = "<img>[a](b)@me|`#1";

  @TempDir Path home;

  @Test
  void markdownOpensWithTheVerdictAndBreaksTheDenialsDown() throws IOException {
    assertThat(report("report.md", LOG, NEW))
        .startsWith("# These rules would deny 3 of 6 requests (50.0%)\n")
        .contains(
            "Denials peak at 2 of 2 requests, in the second after 1 Mar 2024 00:00:02 UTC.",
            "| `login` | 1 | 3 | 75.0% | ▁▅█▁▁ |",
            "| `ip 192.0.2.1` | 3 | 100.0% |")
        .doesNotContain("Newly", home.toString());
  }

  @Test
  void sparklinesSayWhatAMarkIsAndThePeakIsTheTallestMark() throws IOException {
    String log = SampleLogs.requests("192.0.2.1", "/login", 0, 0, 3600, 3600, 82 * 3600);

    assertThat(report("report.md", log, NEW))
        .containsSubsequence(
            "Each mark shows the denials in 2 hours, and ▁ means none.",
            "\n█" + "▁".repeat(41) + "\n",
            "Denials peak at 2 of 4 requests, in the 2 hours after 1 Mar 2024 00:00 UTC.",
            "each mark shows 5 hours. Each rule has its own scale");
  }

  @Test
  void aShortLogIsTimedToTheSecondAndOneDenialIsNoPeak() throws IOException {
    String log = SampleLogs.requests("192.0.2.1", "/login", 0, 12);

    for (String file : List.of("report.md", "report.html")) {
      assertThat(report(file, log, NEW))
          .contains(
              "from 1 Mar 2024 00:00:00 to 1 Mar 2024 00:00:12 UTC",
              "The only denial is in the second after 1 Mar 2024 00:00:12 UTC.")
          .doesNotContain("peak");
    }
    assertThat(report("report.md", log + SampleLogs.requests("192.0.2.1", "/login", 13), NEW))
        .contains("at most one denial per second. The first is in the second after");
    assertThat(report("report.md", SampleLogs.requests("192.0.2.1", "/login", 7, 7), NEW))
        .contains("Every request is at 1 Mar 2024 00:00:07 UTC.");
  }

  @Test
  void aChangeShowsWhichRulesAndCallersItAffects() throws IOException {
    assertThat(report("report.md", LOG, NEW, "--against", write("old.yaml", OLD)))
        .startsWith("# This change would newly deny 3 of 6 requests, and newly allow 1\n")
        .containsSubsequence(
            "compared with `old.yaml`",
            "Denied before the change: 1 (16.7%). After it: 3 (50.0%).",
            "## Newly denied",
            "| `login` | 3 | 100.0% |",
            "| `ip 192.0.2.1` | 3 | 100.0% |",
            "## Newly allowed",
            "| `search` | 1 | 100.0% |",
            "| `ip 192.0.2.2` | 1 | 100.0% |");
  }

  @Test
  void aFileIsComparedWithTheLiveRules() throws IOException {
    Cli cli =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "report-" + UUID.randomUUID().toString().substring(0, 8));
    Path report = home.resolve("report.md");
    cli.run("rules sync", write("old.yaml", OLD)).exits(0);

    cli.reading(LOG)
        .run("rules replay - --file", write("rules.yaml", NEW), "--report", report)
        .exits(0);

    assertThat(Files.readString(report))
        .contains("newly deny 3 of 6", "compared with `revision 1`");
  }

  @Test
  void aChangeWithNoEffectSaysSo() throws IOException {
    assertThat(report("report.md", LOG, "rules: []", "--against", write("old.yaml", "rules: []")))
        .startsWith("# This change would make no difference to 6 requests\n")
        .doesNotContain("Newly", "by caller");
  }

  @Test
  void thePageHoldsItsChartsAndFetchesNothing() throws Exception {
    String html = report("report.html", LOG, NEW, "--against", write("old.yaml", OLD));

    Document page = parse(html);
    assertThat(texts(page, "h2"))
        .containsExactly(
            "Newly denied",
            "Newly allowed",
            "Denials over time",
            "Denials by rule",
            "Denials by caller");
    assertThat(texts(page, "p").get(0)).contains("compared with old.yaml. The requests");
    assertThat(texts(page, "svg")).hasSize(2).last().asString().contains("3 denied");
    assertThat(html)
        .doesNotContain("url(", "@import", "src=", "href=", "<script", "NaN", "Infinity");
  }

  @Test
  void textFromTheLogAndTheRulesStaysText() throws Exception {
    String log = SampleLogs.requests("192.0.2.1", "/", 0, 1).replace(" - - ", " - " + MARKUP + " ");
    String rules =
        """
        rules:
          - { name: '%1$s', target: user, limit: 1, window: 1m }
          - { name: '%1$s2', target: user, plan: '%1$s', limit: 1, window: 1m }
        """
            .formatted(MARKUP);

    String markdown = report("report.md", log, rules);
    Document page = parse(report("report.html", log, rules));

    assertThat(markdown).contains("| `user <img>[a](b)@me\\u007c\\u0060#1` | 1 |", "**Warning:**");
    assertThat(markdown.replaceAll("`[^`\n|]*`", "")).doesNotContain("<", "@", "[", "`", "#1");
    assertThat(texts(page, "code")).contains(MARKUP, "user " + MARKUP);
    assertThat(Stream.of("img", "a")).allMatch(tag -> texts(page, tag).isEmpty());
  }

  @Test
  void markdownFitsInACommentHoweverManyRulesAndCallersThereAre() throws IOException {
    StringBuilder log = new StringBuilder();
    StringBuilder rules = new StringBuilder("rules:\n");
    StringBuilder old = new StringBuilder("rules:\n");
    for (int i = 0; i < 200; i++) {
      String name = i + "漢".repeat(90);
      log.append(
          SampleLogs.requests("192.0.2.1", "/" + i, 0, 0)
              .replace(" - - ", " - " + name.repeat(2) + " "));
      (i % 2 == 0 ? rules : old)
          .append(
              "  - { name: %s, target: user, endpoint: /%s, limit: 1, window: 1m }\n"
                  .formatted(name, i));
      rules.append(
          "  - { name: p%s, target: user, plan: %s, limit: 1, window: 1m }\n"
              .formatted(name, name));
    }

    String markdown =
        report(
            "report.md",
            log.toString(),
            rules.toString(),
            "--against",
            write("old.yaml", old.toString()),
            "--top",
            1000);

    assertThat(Files.size(home.resolve("report.md"))).isLessThan(65_536);
    assertThat(markdown).contains("| All others | 85 | 85.0% |", "leaves out 85 more rules");
  }

  @Test
  void aTruncatedLogIsReportedAboveTheFigures() throws IOException {
    Path log = SampleLogs.truncatedArchive(home.resolve("access.log.gz"));
    Path report = home.resolve("report.md");

    Cli.Run run =
        Cli.in(home)
            .run("rules replay", log, "--file", write("rules.yaml", NEW), "--report", report);

    assertThat(run.exitCode()).isNotZero();
    assertThat(Files.readString(report)).containsSubsequence("**Warning:**", "truncated", "## ");
  }

  @Test
  void aFileThatCannotBeAReportIsRefusedBeforeTheLogIsRead() throws IOException {
    Cli cli = Cli.in(home).reading("not a log");
    Path folder = Files.createDirectory(home.resolve("folder.md"));

    assertThat(cli.run("rules replay - --report out.pdf").exits(64).err())
        .contains("must end in .html");
    assertThat(cli.run("rules replay - --report", home.resolve("no/out.md")).exits(64).err())
        .contains("does not exist");
    assertThat(cli.run("rules replay - --report", folder).exits(64).err())
        .contains("cannot be written");
  }

  @Test
  void aReportNeverReplacesAnInput() throws IOException {
    Path log = write("access.log", LOG);
    Path rules = write("rules.md", NEW);
    Path link = Files.createSymbolicLink(home.resolve("link.html"), log);

    for (Path report : List.of(rules, link)) {
      for (String command :
          List.of("rules replay", "compare --limit 1 --window 1s --dry-run --log")) {
        Cli.Run run =
            Cli.in(home).run(command, home + "/*.log", "--file", rules, "--report", report);
        assertThat(run.exits(64).err()).contains("would replace");
      }
    }
    assertThat(log).hasContent(LOG);
    assertThat(rules).hasContent(NEW);
  }

  @Test
  void aReportNamesAFileThatIsNoLogButDoesNotQuoteIt() throws IOException {
    Path errors = write("error.log", "open() failed: /reset?token=SECRET\n");
    Path compared = home.resolve("compared.md");

    String replayed = report("report.md", LOG, NEW, errors);
    Cli.in(home)
        .reading(LOG)
        .run("compare --limit 1 --window 1s --dry-run --log - --log", errors, "--report", compared)
        .exits(0);

    assertThat(List.of(replayed, Files.readString(compared)))
        .allSatisfy(text -> assertThat(text).contains("error.log").doesNotContain("SECRET"));
  }

  @Test
  void removingARuleThatTheLogCannotShowIsNotPassedOffAsHarmless() throws IOException {
    Path old = write("old.yaml", "rules: [{ name: members, target: user, limit: 1, window: 1m }]");

    assertThat(report("report.md", LOG, "rules: []", "--against", old))
        .containsPattern("Warning:[^`]*before the change[^`]*members[^`]*has no user");
  }

  @Test
  void aRulesRowAddsUpToItsShareAndEnforcedRulesComeFirst() throws IOException {
    String rules =
        """
        rules:
          - { name: trial, target: ip, shadow: true, limit: 1, window: 1m }
          - { name: each, target: ip, limit: 3, window: 1m }
          - { name: site, target: all, layer: site, limit: 4, window: 1m }
        """;

    assertThat(report("report.md", LOG, rules))
        .containsSubsequence(
            "| Share denied | Denied by another layer |",
            "| `each` | 4 | 1 | 16.7% | 1 |",
            "| `trial`");
  }

  private String report(String name, String log, String rules, Object... more) throws IOException {
    Path file = home.resolve(name);
    Stream<Object> words = Stream.of("--file", write("rules.yaml", rules), "--report", file);
    Cli.in(home)
        .reading(log)
        .run("rules replay -", Stream.concat(words, Stream.of(more)).toArray())
        .exits(0);
    return Files.readString(file);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(home.resolve(name), text);
  }
}
