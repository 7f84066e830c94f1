package dev.ratectl.shell.commands.web2.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class LayeredRulesCommandsTest {
  private static final Path POLICY = Cli.checkout().resolve("rules/examples/layered-api.yaml");
  private static final String NEW_FORMAT = "which ratectl 1.0.0 cannot load";
  private static final String INVENTED_KEY = "a client can invent a new X-Api-Key";

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void chooseNamespace() {
    cli = RulesCommandsTest.inFreshNamespace(home);
  }

  @Test
  void theNewFormatIsAnnouncedWhenItReplacesTheOldOne() {
    cli.run("rules add login --target ip --limit 5 --window 1m").exits(0);
    assertThat(cli.run("rules diff", POLICY).exits(2).err()).contains(NEW_FORMAT);
    assertThat(cli.run("rules sync", POLICY).exits(0).err()).containsOnlyOnce(NEW_FORMAT);
  }

  @Test
  void aPolicyIsSyncedListedAndExportedWithNoPlaceholder() {
    assertThat(cli.run("rules diff", POLICY).exits(2).err()).doesNotContain("warning");
    Cli.Run sync = cli.run("rules sync", POLICY).exits(0);
    assertThat(sync.err()).doesNotContain("warning");
    assertThat(sync.out())
        .contains(
            "+ health  endpoint: /healthz  exempt: true\n",
            "+ tenant  layer: tenant  target: claim:org_id",
            "host: *.shop.example");

    assertThat(cli.run("rules list").out().replaceAll(" +", " "))
        .contains(
            "health - - /healthz exempt - active",
            "api-key default header:X-Api-Key /api/** 600 per 1m",
            "/login, host *.shop.example");
    JsonNode list = cli.json("rules list");
    assertThat(list.get("rules")).hasSize(6).allMatch(rule -> rule.get("limit").isNumber());
    assertThat(list.at("/rules/4").toString())
        .contains("\"target\":\"claim\"", "\"targetName\":\"org_id\"", "\"layer\":\"tenant\"");
    assertThat(list.get("exemptRules")).hasSize(2).noneMatch(rule -> rule.has("limit"));
    cli.reading(cli.run("rules export").out()).run("rules diff -").exits(0);

    assertThat(cli.run("rules disable address").exits(0).err())
        .contains(INVENTED_KEY)
        .doesNotContain(NEW_FORMAT);
    assertThat(cli.run("rules enable address").exits(0).err()).doesNotContain("warning");
    cli.run("rules diff", POLICY).exits(0);
  }

  @Test
  void setTurnsEachNewKeyOnAndOff() {
    cli.run("rules add a --target ip --endpoint /a --limit 5 --window minute").exits(0);
    String plain = cli.run("rules export").out();

    assertThat(cli.run("rules set a --layer b --host c.example --target all").exits(0).out())
        .contains("layer: (not set) -> b", "host: (not set) -> c.example", "target: ip -> all");
    assertThat(cli.run("rules set a --exempt").exits(0).out())
        .contains("exempt: false -> true", "layer: b -> (not set)", "limit: 5 -> (not set)");
    Cli.Run useless = cli.run("rules set a --limit 9").exits(0);
    assertThat(useless.err()).contains("\"limit\" has no effect");
    assertThat(useless.out()).contains("No difference");
    assertThat(cli.run("rules set a --exempt=false").exits(64).err())
        .contains("no \"target\"", "no \"limit\"", "no \"window\"");
    cli.run("rules set a --exempt=false --target ip --limit 5 --window 1m --layer b").exits(0);
    cli.run("rules set a --layer= --host=").exits(0);

    assertThat(cli.run("rules export").out()).isEqualTo(plain).startsWith("version: 1\n");
  }

  @Test
  void addNeedsNoLimitOnlyForAnExemptRuleAndShowsWarnings() {
    cli.run("rules add health --endpoint /healthz --exempt").exits(0);
    assertThat(cli.run("rules add a --target ip").exits(64).err()).contains("needs --limit N");
    assertThat(
            cli.run("rules add a --target header:X-Api-Key --endpoint /:id --limit 1 --window 1M")
                .exits(0)
                .err())
        .contains(INVENTED_KEY, "matched literally")
        .containsOnlyOnce("not 1 month");
  }

  @Test
  void optionsOfOtherCommandsGetTheSameHints() {
    assertThat(cli.run("rules set a --limit 10/minute").exits(64).err())
        .contains("Give 10 here, and add --window 1m.");
    assertThat(cli.run("chain set --max-requests 10/s").exits(64).err())
        .contains("Give 10 here, and add --window 1s.");
    assertThat(cli.run("caller block --ip 192.0.2.1 --for 1M --dry-run").exits(0).err())
        .contains("--for: \"1M\" means 1 minute, not 1 month.");
    assertThat(cli.run("violations --since day").exits(64).err()).contains("not a duration");
    assertThat(cli.reading("limits: {window: 1M}").run("chain validate -").exits(0).err())
        .contains("not 1 month");
    assertThat(cli.reading("limits: {max_requests: 9/h}").run("chain validate -").exits(64).err())
        .contains("\"max_requests: 9\" and \"window: 1h\"");
  }
}
