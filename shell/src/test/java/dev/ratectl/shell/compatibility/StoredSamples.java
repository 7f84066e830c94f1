package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Checks the values that {@code write-samples} stored, apart from those that change with time.
 *
 * @param ratectl runs a command line with JSON output, in that home and on its running sandbox
 */
record StoredSamples(Path home, Function<String, Cli.Run> ratectl) {
  private static final String BLOCKED_WALLET = "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin";

  /** Options that name the sandbox's Redis and no MongoDB. */
  private String redisOnly() {
    return " --profile none --redis " + json("sandbox status").get("redisUri").asString();
  }

  void assertProfiles() {
    assertThat(fields(json("profile show"), "/name", "/protected")).isEqualTo("sandbox false");
    assertThat(
            fields(
                json("profile show production"),
                "/protected",
                "/settings/keypair",
                "/settings/redis",
                "/settings/namespace"))
        .isEqualTo("true env:ADMIN_KEY redis://127.0.0.1:1 shop");
  }

  void assertRevisionsAndRuleFiles(Path firstRules) {
    assertThat(rows(json("rules history").get("revisions"), "/revision", "/author", "/reason"))
        .containsExactly("2 operator a higher limit", "1 operator the first rules");
    JsonNode rules = json("rules list");
    assertThat(rows(rules.get("rules"), "/name", "/target", "/algorithm", "/limit", "/active"))
        .containsExactlyInAnyOrder(
            "login ip fixed_window 3 true",
            "search ip sliding_window 12 true",
            "export user token_bucket 5 true",
            "watcher ip fixed_window 1 true",
            "retired user fixed_window 1 false");
    assertThat(ratectl.apply("rules export -o text").exits(0).out().lines())
        .containsSubsequence(
            "fallback: { limit: 100, window: 1d, algorithm: sliding_window, on_failure: allow }",
            "  - 10.0.0.0/8",
            "  - 198.51.100.0/24",
            "ipv6_prefix: 56",
            "    methods: [POST]",
            "    also: [{ limit: 20, window: 7d }]",
            "    on_failure: deny",
            "    endpoint: /export/**",
            "    plan: pro",
            "    burst: 8",
            "    shadow: true");

    json("rules diff " + quoted(home.resolve("exported-rules.yaml")));
    JsonNode diff = ratectl.apply("rules diff " + quoted(firstRules)).exits(2).json();
    assertThat(rows(diff.get("changes"), "/name", "/fields/0/before", "/fields/0/after"))
        .containsExactly("search 12 10");
  }

  void assertPublishedRulesAndIncidentsInRedis() {
    String redisOnly = redisOnly();
    assertThat(
            rows(
                json("caller show --ip 203.0.113.99 --path /search/a" + redisOnly).get("counters"),
                "/rule",
                "/limit"))
        .containsExactly("search 12");
    assertIncidents(redisOnly);
  }

  /** The sample's timed block lasts ten years, which is the longest that a block can. */
  void assertIncidents(String options) {
    JsonNode blocks = json("caller blocked" + options).get("blocks");
    assertThat(rows(blocks, "/ip", "/user", "/author", "/reason"))
        .containsExactlyInAnyOrder(
            "192.0.2.0/24 null operator a scraper", "null mallory operator null");
    assertThat(blocks).filteredOn(block -> block.get("until").isString()).hasSize(1);
    assertThat(json("caller show --ip 203.0.113.99" + options).get("paused").asBoolean()).isTrue();
  }

  void assertAccounts() {
    String admin = json("wallet address").get("address").asString();
    String guardian =
        json("wallet address -k " + quoted(home.resolve("guardian.json")))
            .get("address")
            .asString();
    JsonNode config = json("chain show");
    assertThat(fields(config, "/maxRequests", "/windowSeconds", "/burstLimit", "/mode", "/paused"))
        .isEqualTo("7 3600 9 token_bucket false");
    assertThat(fields(config, "/admin", "/guardian")).isEqualTo(admin + " " + guardian);
    assertThat(rows(json("client list").get("clients"), "/wallet", "/totalRequests", "/blocked"))
        .containsExactlyInAnyOrder(admin + " 2 false", BLOCKED_WALLET + " 0 true");
    assertThat(fields(json("limiter show"), "/owner", "/limit", "/windowDuration", "/requestCount"))
        .isEqualTo(admin + " 4 3600 1");
    assertThat(rows(json("chain history").get("entries"), "/signer", "/reason"))
        .contains(admin + " a token bucket");
  }

  /** Changes every kind of sample, so it comes last. */
  void assertWorkContinues() {
    json("program verify");
    json("client consume");
    assertThat(json("client show").get("totalRequests").asInt()).isEqualTo(3);
    json("limiter check");
    json("chain submit " + quoted(home.resolve("signed-pause.json")));
    assertThat(json("chain show").get("paused").asBoolean()).isTrue();

    json("resume --plane all");
    assertThat(json("rules rollback 1").get("revision").asInt()).isEqualTo(3);
    assertThat(fields(json("status"), "/chain/paused", "/web2/paused", "/web2/drift"))
        .isEqualTo("false false none");
  }

  private JsonNode json(String line) {
    return ratectl.apply(line).exits(0).json();
  }

  static List<String> rows(JsonNode array, String... pointers) {
    return array.valueStream().map(row -> fields(row, pointers)).toList();
  }

  private static String fields(JsonNode object, String... pointers) {
    return String.join(
        " ",
        Stream.of(pointers)
            .map(object::requiredAt)
            .map(value -> value.isString() ? value.asString() : value.toString())
            .toList());
  }

  private static String quoted(Path path) {
    return "'" + path + "'";
  }
}
