package dev.ratectl.shell.commands.operations.compare;

import static dev.ratectl.shell.report.HtmlPage.parse;
import static dev.ratectl.shell.report.HtmlPage.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.comparison.model.SampleLogs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class CompareWithoutServersTest {
  private static final String COMPARE = "compare --log - --limit 2 --window 10s --dry-run";
  private static final String RULES =
      """
      fallback: { limit: 2, window: 10s, algorithm: fixed_window }
      allow: [198.51.100.0/24]
      deny: [203.0.113.9]
      rules:
        - { name: same, target: user, endpoint: /**, limit: 2, window: 10s, algorithm: fixed_window }
        - { name: login, target: ip, endpoint: /login, methods: [GET], limit: 1, window: 1m, algorithm: sliding_window }
        - { name: "@shop|<b>", target: ip, host: shop.example, limit: 2, window: 10s, algorithm: fixed_window }
        - { name: pro, target: user, plan: pro, limit: 2, window: 10s, algorithm: fixed_window, also: [{ limit: 9, window: 1h }] }
        - { name: site, target: all, layer: site, limit: 2, window: 10s, algorithm: fixed_window }
        - { name: trial, target: ip, shadow: true, limit: 2, window: 10s, algorithm: fixed_window }
        - { name: health, endpoint: /healthz, exempt: true }
        - { name: retired, target: ip, endpoint: /old, limit: 1, window: 1s, active: false }
      """;

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void readASampleLog() {
    cli = Cli.in(home).reading(SampleLogs.straddling("/login"));
  }

  @Test
  void withNoProfileThePricesAreAssumedAndReleasedFieldsKeepTheirTypes() {
    JsonNode json = cli.json(COMPARE);

    assertThat(json.at("/solana/denied").asInt()).isEqualTo(1);
    assertThat(json.at("/log/cost/0/feeLamports").asLong()).isEqualTo(5 * 5000);
    assertThat(json.at("/log/cost/0/rentLamports").asLong()).isEqualTo(2 * (128 + 66) * 6333);
    assertThat(json.at("/quote/rentLamportsPerByte").asLong()).isEqualTo(6333);
    assertThat(List.of("quote", "feeLamports", "rentLamports", "cost", "monthlyCost"))
        .allMatch(field -> json.at("/basis/" + field).asString().equals("assumed"));
    assertThat(List.of("node", "programId", "commitment"))
        .allMatch(field -> json.at("/setup/" + field).isString());
  }

  @Test
  void everyFormatSaysThatThePricesAreAssumedAndAtWhichRate() throws Exception {
    Path html = home.resolve("report.html");
    Path markdown = home.resolve("report.md");

    String out = cli.run(COMPARE + " --report", html).exits(0).out();
    cli.run(COMPARE + " --report", markdown).exits(0);

    assertThat(out.lines()).allMatch(line -> line.length() <= 80);
    String firstScreen = texts(parse(Files.readString(html)), "header").get(0);
    assertThat(List.of(out, firstScreen, Files.readString(markdown)))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("assumed", "6,333 lamports per byte")
                    .doesNotContain("Quoted", "quoted prices", "Solana node"));
  }

  @Test
  void theCostBarsOfAMonthAreUpperBoundsAndThoseOfALogAreNot() throws Exception {
    Path html = home.resolve("report.html");
    String compare = COMPARE + " --sol-price 150 --report";

    cli.run(compare, html).exits(0);
    assertThat(texts(parse(Files.readString(html)), "svg"))
        .filteredOn(chart -> chart.contains("$"))
        .isNotEmpty()
        .allSatisfy(chart -> assertThat(chart.replace("up to $", "")).doesNotContain("$"));

    cli.reading(SampleLogs.requests("192.0.2.1", "/", 0, 12)).run(compare, html).exits(0);
    assertThat(Files.readString(html))
        .contains("from 1 Mar 2024 00:00:00 to 1 Mar 2024 00:00:12 UTC")
        .doesNotContain("up to $");
  }

  @Test
  void aDisagreementCountsTheRequestsThatNoOtherAlgorithmAllowed() {
    assertThat(cli.run(COMPARE).exits(0).out()).containsPattern("1 request was allowed only by ");
  }

  @Test
  void theNodeInTheSolanaClisConfigurationIsNotContacted() throws IOException {
    try (ServerSocketChannel node = listen()) {
      Path config = Files.writeString(home.resolve("config.yml"), "json_rpc_url: " + url(node));

      JsonNode json = cli.with("RATECTL_SOLANA_CONFIG", config).json(COMPARE);

      assertThat(json.at("/quote/assumed").asBoolean()).isTrue();
      assertThat(node.accept()).isNull();
    }
  }

  @Test
  void aNodeThatDoesNotAnswerIsAnErrorAndNeverAnAssumption() throws IOException {
    try (ServerSocketChannel node = listen()) {
      Cli silent = cli.with("RATECTL_URL", url(node)).with("RATECTL_TIMEOUT", "100ms");
      Cli withProgram = silent.with("RATECTL_PROGRAM_ID", "1".repeat(32));

      for (Cli each : List.of(silent, withProgram)) {
        Cli.Run run = each.run(COMPARE).exits(1);
        assertThat(run.err()).contains("--profile none");
        assertThat(run.out()).isEmpty();
      }
    }
  }

  @Test
  void whatIsMissingIsNamed() {
    assertThat(cli.run("compare --log - --limit 10/minute --dry-run").exits(64).err())
        .contains("--window");
    assertThat(cli.with("RATECTL_URL", "").run(COMPARE).exits(64).err())
        .contains("RATECTL_URL is set, but empty");
    assertThat(cli.run("compare --log - --limit 2 --dry-run").exits(64).err())
        .contains("both --limit and --window");
    assertThat(cli.run("compare --log - --limit 2 --window 1s").exits(64).err())
        .contains("With --dry-run");
    assertThat(cli.run(COMPARE + " --file -").exits(64).err()).contains("standard input");
    assertThat(cli.run("compare --trusted-hop 10.0.0.0/8").exits(64).err()).contains("needs --log");
  }

  @Test
  void aRuleFileDecidesAsInAReplay() throws IOException {
    Path rules = Files.writeString(home.resolve("rules.yaml"), RULES);

    JsonNode compared = cli.json(COMPARE + " --file", rules);
    JsonNode replayed = cli.json("rules replay - --file", rules);

    assertThat(compared.at("/web2/denied")).isEqualTo(replayed.get("denied"));
    assertThat(compared.get("warnings")).isEqualTo(replayed.get("warnings"));
    assertThat(compared.at("/ruleFile/rules")).hasSize(replayed.get("rules").size());
    for (JsonNode rule : compared.at("/ruleFile/rules")) {
      JsonNode same = replayed.get("rules").get(rule.get("rule").asString());
      assertThat(rule.get("allowed")).isEqualTo(same.get("allowed"));
      assertThat(rule.get("denied")).isEqualTo(same.get("denied"));
    }
    assertThat(compared.at("/web2/denied").asInt()).isEqualTo(4);
    assertThat(compared.at("/ruleFile/deniedOnlyByRules").asInt()).isEqualTo(3);
    assertThat(compared.get("differing").asInt()).isEqualTo(3);
  }

  @Test
  void eachRuleSaysWhatTheChainLacksForIt() throws IOException {
    Path rules = Files.writeString(home.resolve("rules.yaml"), RULES);

    assertThat(gaps(cli.json(COMPARE + " --file", rules)))
        .containsExactly(
            Map.entry("same", "target"),
            Map.entry("login", "endpoint methods algorithm limit"),
            Map.entry("@shop|<b>", "host"),
            Map.entry("pro", "plan target also"),
            Map.entry("site", "layer target"),
            Map.entry("trial", "shadow"),
            Map.entry("health", "exempt endpoint"),
            Map.entry("fallback", ""),
            Map.entry("allow-list", "allow"),
            Map.entry("deny-list", "deny"));
    assertThat(gaps(cli.json(COMPARE + " --mode token_bucket --burst 5 --file", rules)))
        .containsEntry("same", "target algorithm limit");
  }

  @Test
  void aFallbackThatNoRequestCanReachIsLeftOut() throws IOException {
    String rule =
        "{ name: all, target: ip, endpoint: /**, limit: 2, window: 10s, algorithm: fixed_window }";
    Path rules = Files.writeString(home.resolve("rules.yaml"), "rules: [" + rule + "]");

    assertThat(gaps(cli.json(COMPARE + " --file", rules))).containsExactly(Map.entry("all", ""));
  }

  @Test
  void theFallbackCountsByUserIfTheLogHasUsers() throws IOException {
    Path rules =
        Files.writeString(
            home.resolve("rules.yaml"),
            "fallback: { limit: 2, window: 10s, algorithm: fixed_window }\nrules: []");
    Cli signedIn = cli.reading(SampleLogs.straddling("/").replace(" - - ", " - ann "));

    assertThat(gaps(signedIn.json(COMPARE + " --file", rules)))
        .containsExactly(Map.entry("fallback", "target"));
  }

  @Test
  void theRulesAreShownToPeopleAndTheirNamesStayText() throws IOException {
    Path rules = Files.writeString(home.resolve("rules.yaml"), RULES);
    Path report = home.resolve("report.md");

    String out = cli.run(COMPARE + " --file", rules, "--report", report).exits(0).out();

    assertThat(out)
        .contains(
            "cannot express 9 of the 10 rules",
            "Web2 rule file",
            "endpoint /login",
            "sees no paths");
    assertThat(out.lines()).allMatch(line -> line.length() <= 80);
    String markdown = Files.readString(report);
    assertThat(markdown).contains("| `@shop\\u007c<b>` | 0 | 0 | host `shop.example` |");
    assertThat(markdown.replaceAll("`[^`]*`", "")).doesNotContain("<", "@");
  }

  @Test
  void severalFilesFromBehindABalancerAreReadAsAReplayReadsThem() throws IOException {
    String line =
        SampleLogs.requests("10.0.0.5", "/", 1).strip() + " \"-\" \"curl\" \"192.0.2.%s\"\n";
    Path first = Files.writeString(home.resolve("a.log"), line.formatted(1).repeat(30));
    Path second = Files.writeString(home.resolve("b.log"), line.formatted(2).repeat(30));
    String compare = "compare --limit 2 --window 10s --dry-run --log " + first + " --log " + second;

    JsonNode unaware = cli.json(compare);
    JsonNode aware = cli.json(compare + " --trusted-hop 10.0.0.0/8");

    assertThat(unaware.get("warnings").toString()).contains("--trusted-hop");
    assertThat(aware.at("/log/wallets").asInt()).isEqualTo(2);
    assertThat(aware.at("/solana/allowed").asInt()).isEqualTo(4);
    assertThat(aware.get("warnings")).isEmpty();
  }

  @Test
  void aTruncatedArchiveGivesTheResultSoFarAndTheReportSaysSo() throws IOException {
    Path log = SampleLogs.truncatedArchive(home.resolve("access.log.gz"));
    Path report = home.resolve("report.md");

    Cli.Run run =
        cli.run("-o json compare --limit 2 --window 10s --dry-run --log", log, "--report", report);

    assertThat(run.exitCode())
        .isEqualTo(
            cli.run(
                    "rules replay --file",
                    Files.writeString(home.resolve("r.yaml"), "rules: []"),
                    log)
                .exitCode())
        .isNotZero();
    assertThat(run.json().get("requests").asInt()).isPositive();
    assertThat(Files.readString(report)).containsPattern("Warning:.*truncated");
    assertThat(cli.run("compare --limit 2 --window 10s --dry-run --log", log).out())
        .contains("Incomplete");
  }

  private static Map<String, String> gaps(JsonNode json) {
    Map<String, String> gaps = new LinkedHashMap<>();
    for (JsonNode rule : json.at("/ruleFile/rules")) {
      gaps.put(rule.get("rule").asString(), String.join(" ", rule.findValuesAsString("feature")));
    }
    return gaps;
  }

  private static ServerSocketChannel listen() throws IOException {
    ServerSocketChannel socket = ServerSocketChannel.open();
    socket
        .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
        .configureBlocking(false);
    return socket;
  }

  private static String url(ServerSocketChannel socket) {
    return "http://127.0.0.1:" + socket.socket().getLocalPort();
  }
}
