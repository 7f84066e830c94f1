package dev.ratectl.shell.commands.operations.compare;

import static dev.ratectl.shell.report.HtmlPage.parse;
import static dev.ratectl.shell.report.HtmlPage.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.comparison.model.SampleLogs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class CompareReportTest {
  /** A path that tries to be a tag, a link, a table cell, a code span and a change of direction. */
  static final String HOSTILE = "/%3Cimg%20src=x%3E'%22%7C%60[a](b)@me%0A%E2%80%AE";

  @TempDir Path home;

  @Test
  void thePageOpensWithTheChoiceAndHoldsItsChartsAndItsMethod() throws Exception {
    Document page = parse(report("page.html", "--requests 3 --samples 1 --sol-price 100"));

    assertThat(texts(page, "header").get(0))
        .contains("Both deny exactly the same requests", "Choose it when", "local test node")
        .contains("2 requests per 10 seconds", "$0.075 to $8.18", "16.7%", "measured", "modelled");
    assertThat(texts(page, "p").get(0)).contains(" in <b>&amp;.log, each caller");
    assertThat(texts(page, "svg")).hasSize(4);
    assertThat(texts(page, "h2")).endsWith("Method");
  }

  @Test
  void thePageFetchesNothingAndTextFromTheLogStaysText() throws Exception {
    String html = report("page.HTML", "--dry-run");

    Document page = parse(html);
    assertThat(texts(page, "code"))
        .contains("GET /<img src=x>'\"|`[a](b)@me\\u000a\\u202e", "<b>&amp;.log");
    assertThat(Stream.of("img", "b", "script", "link", "a"))
        .allMatch(tag -> texts(page, tag).isEmpty());
    assertThat(html).doesNotContain("url(", "@import", "NaN", "Infinity");
  }

  @Test
  void inMarkdownTextFromTheLogCannotLeaveItsCodeSpan() throws IOException {
    String markdown = report("summary.md", "--dry-run");

    assertThat(markdown)
        .contains(
            "| `GET /<img src=x>'\"\\u007c\\u0060[a](b)@me\\u000a\\u202e` |", "`<b>&amp;.log`")
        .contains("| Web2 sliding window | ███████████░░░░░ | 4 | 2 | 1 | 2 |", "## Method");
    assertThat(markdown.replaceAll("`[^`]*`", "")).doesNotContain("<", "@");
  }

  @Test
  void aRunWithNoLogHasChartsTooAndNoSecretOfItsServers() throws Exception {
    BothPlanesFixture planes = BothPlanesFixture.hourly(3, home);
    Path file = home.resolve("live.html");
    String node = planes.limiter().chain().url() + "/?api-key=topsecret123";

    planes.cli().run("compare --requests 4 --samples 1 --report", file, "--url", node).exits(0);

    String html = Files.readString(file);
    assertThat(texts(parse(html), "svg"))
        .hasSize(3)
        .last()
        .asString()
        .contains("1 denied", "request 4");
    assertThat(html).doesNotContain("topsecret123");
  }

  @Test
  void aFileThatCannotBeAReportIsRefusedBeforeAnyServerIsNeeded() throws IOException {
    Cli cli = Cli.in(home);
    Path folder = Files.createDirectory(home.resolve("folder.md"));

    assertThat(cli.run("compare --report out.pdf").exits(64).err()).contains("must end in .html");
    assertThat(cli.run("compare --report", home.resolve("no/out.md")).exits(64).err())
        .contains("does not exist");
    assertThat(cli.run("compare --report", folder).exits(64).err()).contains("cannot be written");
  }

  private String report(String name, String options) throws IOException {
    Path log = Files.writeString(home.resolve("<b>&amp;.log"), SampleLogs.straddling(HOSTILE));
    Path file = home.resolve(name);
    BothPlanesFixture.hourly(4, home)
        .cli()
        .run("compare --limit 2 --window 10s " + options + " --log", log, "--report", file)
        .exits(0);
    return Files.readString(file);
  }
}
