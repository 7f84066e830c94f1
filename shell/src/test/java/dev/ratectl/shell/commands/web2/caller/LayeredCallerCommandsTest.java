package dev.ratectl.shell.commands.web2.caller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class LayeredCallerCommandsTest {
  private static final String RULES =
      """
      rules:
        - {name: health, endpoint: /healthz, exempt: true}
        - {name: key, target: "header:X-Api-Key", endpoint: /api/**, limit: 2, window: 1h, algorithm: sliding_window}
        - {name: tenant, layer: tenant, target: "claim:org_id", endpoint: /api/**, limit: 3, window: 1h, algorithm: sliding_window}
        - {name: ceiling, layer: site, target: all, endpoint: /api/**, limit: 4, window: 1d, algorithm: sliding_window}
      """;
  private static final String HASH = Caller.header("X-Api-Key", "one").id();
  private static final String REQUEST = " --ip 192.0.2.1 --path /api/a -H X-Api-Key=one";

  private Cli cli;

  @BeforeEach
  void syncRules(@TempDir Path home) {
    cli =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "test-" + UUID.randomUUID());
    cli.reading(RULES).run("rules sync - --yes").exits(0);
  }

  @Test
  void aResetOfOneCallerLeavesTheCeilingWhichHasItsOwn() {
    cli.run("caller check --claim org_id=acme" + REQUEST).exits(0);
    JsonNode shown =
        cli.json("caller show --ip 192.0.2.1 --path /api/a --claim org_id=acme --header", HASH);
    assertThat(used(shown)).containsExactly("key 1", "ceiling 1", "tenant 1");
    assertThat(shown.get("rule").asString()).isEqualTo("key");

    assertThat(cli.run("caller reset" + REQUEST).err()).contains("add --shared");

    assertThat(used(cli.json("caller show --shared --claim org_id=acme --header", HASH)))
        .containsExactly("tenant 1", "ceiling 1");
    assertThat(used(cli.json("caller reset --shared --claim org_id=acme --rule ceiling")))
        .containsExactly("ceiling 1");
    assertThat(used(cli.json("caller reset --claim org_id=acme"))).containsExactly("tenant 1");
    assertThat(used(cli.json("caller show --shared"))).containsExactly("ceiling 0");
    assertThat(cli.run("caller reset --shared --rule celing").exits(64).err()).contains("ceiling");
  }

  @Test
  void anExemptRequestAndARepeatedHeaderAreNotCounted() {
    for (String check : List.of("caller check --dry-run", "caller check")) {
      assertThat(cli.run(check + " --ip 192.0.2.1 --path /healthz").exits(0).out())
          .contains("health exempts it");
      assertThat(cli.run(check + REQUEST + " -H x-api-key=two").exits(3).out()).contains("repeats");
    }

    assertThat(cli.run("caller show --ip 192.0.2.1 --path /healthz").out())
        .contains("The rule health exempts this request");
    assertThat(used(cli.json("caller show --ip 192.0.2.1 --shared"))).containsExactly("ceiling 0");
  }

  @Test
  void violationsNameTheKeyAndTheTenantButNotAVictimOfTheCeiling() {
    String tenant = " --claim 'org_id=a\u202e b'";
    cli.run("caller check --cost 2" + REQUEST + tenant).exits(0);
    assertDeniedBy("key", REQUEST + tenant);
    assertDeniedBy("tenant", " --cost 2 --ip 192.0.2.2 --path /api/a -H X-Api-Key=two" + tenant);
    cli.run("caller check --cost 2 --ip 192.0.2.3 --path /api/a").exits(0);
    assertDeniedBy("ceiling", " --ip 192.0.2.4 --path /api/a");

    JsonNode violations = cli.json("violations");
    assertThat(violations.get("ip")).hasToString("{\"192.0.2.1\":1,\"192.0.2.2\":1}");
    assertThat(violations.get("header")).hasToString("{\"" + HASH + "\":1}");
    String printed = "'org_id=a\\u202e b'";
    assertThat(cli.narrowedTo(40).run("violations").out())
        .contains(HASH, printed)
        .containsIgnoringWhitespaces("caller block --header");
    assertThat(used(cli.json("caller show --claim " + printed))).containsExactly("tenant 2");

    cli.reading(violations.toString()).run("caller block --file -").exits(0);
    assertThat(cli.run("caller check --ip 192.0.2.9 --path /healthz -H X-Api-Key=one").out())
        .contains("blocked");
  }

  @Test
  void aFullCeilingIsNeverReportedAsNothing() {
    cli.run("caller check --cost 4 --ip 192.0.2.1 --path /api/a").exits(0);
    cli.run("caller check --ip 192.0.2.2 --path /api/a").exits(3);

    assertThat(cli.run("violations").out())
        .containsIgnoringWhitespaces("The rule ceiling", "denied 1 request", "`top`")
        .doesNotContain("No caller has been denied");
    assertThat(cli.run("caller reset --ip 192.0.2.2 --rule ceiling").exits(64).err())
        .contains("--shared");
    assertThat(cli.run("caller reset --ip 192.0.2.2 --path /api/a").out())
        .contains("Only counters that all callers share are in use");
    assertThat(cli.run("caller show --shared --rule key").exits(64).err()).contains("--header");
    assertThat(cli.run("caller show --shared --rule health").exits(64).err())
        .contains("counts nothing");
  }

  private void assertDeniedBy(String rule, String request) {
    for (String check : List.of("caller check --dry-run", "caller check")) {
      assertThat(cli.run(check + request).exits(3).out()).contains("denied by " + rule);
    }
  }

  private static List<String> used(JsonNode result) {
    return result
        .get("counters")
        .valueStream()
        .map(counter -> counter.get("rule").asString() + " " + counter.get("used"))
        .toList();
  }
}
