package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.commands.chain.support.SoftHsmToken;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the example workflows, with an admin key that exists only in SoftHSM. */
class ExampleWorkflowsSystemTest {
  private static final Pattern SCRIPT = Pattern.compile("(?m)^ +script: (.+)$");
  private static final Pattern FILE = Pattern.compile("[\\w-]+\\.yaml");

  @TempDir Path home;
  private TestOperator operator;
  private Cli withoutKey;

  @BeforeEach
  void deploy() {
    operator = TestOperator.in(home, TestLimiter.deploy(TestChain.shared()));
    withoutKey =
        Cli.in(home)
            .with("RATECTL_PROFILE", "none")
            .with("RATECTL_URL", operator.limiter().chain().url())
            .with("RATECTL_PROGRAM_ID", operator.limiter().program());
  }

  @Test
  void theChainFollowsItsFileAndAChangeByHandIsCaught() throws IOException {
    Cli admin = SoftHsmToken.in(home).signingFor(withoutKey);
    admin.run("wallet airdrop 1").exits(0);
    operator
        .cli()
        .run("chain admin propose --yes", admin.json("wallet address").get("address").asString())
        .exits(0);
    admin.run("chain admin accept").exits(0);
    Path file = home.resolve("chain.yaml");
    withoutKey.run("chain export --to", file).exits(0);
    run(withoutKey, "chain-drift.yml", "chain diff").exits(0);

    Keypair wallet = operator.limiter().client();
    Files.writeString(
        file,
        Files.readString(file)
            .replace("max_requests: 1000", "max_requests: 70")
            .replace("blocked: []", "blocked: [" + wallet + "]"));
    run(withoutKey, "diff.yml", "chain validate").exits(0);
    assertThat(run(withoutKey, "diff.yml", "chain diff").exits(2).out())
        .contains("1000 -> 70", wallet.toString());

    run(admin, "chain-sync.yml", "chain sync").exits(0);
    assertThat(operator.denialReason(wallet)).isEqualTo("ClientBlocked");
    run(withoutKey, "chain-drift.yml", "chain diff").exits(0);

    admin.run("chain set --max-requests 9000").exits(0);
    assertThat(run(withoutKey, "chain-drift.yml", "chain diff").exits(2).out())
        .contains("9000 -> 70");

    for (String workflow : List.of("pause.yml", "pause-kms.yml")) {
      run(admin, workflow, "pause").exits(0);
    }
    run(admin, "chain-sync.yml", "chain sync").exits(0);
    assertThat(operator.limiter().config().limits().maxRequests()).isEqualTo(70);
    assertThat(operator.isPaused()).isTrue();
  }

  @Test
  void theRulesAreComparedAndSynced() throws IOException {
    Cli stores =
        withoutKey
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "workflow-" + UUID.randomUUID().toString().substring(0, 8));
    Files.copy(
        Cli.checkout().resolve("rules/examples/public-api.yaml"), home.resolve("rules.yaml"));
    Files.writeString(home.resolve("old-rules.yaml"), "rules: []");

    run(Cli.in(home), "diff.yml", "rules diff rules.yaml --against").exits(2);
    run(stores, "diff.yml", "rules diff").exits(2);
    run(stores, "rules-sync.yml", "rules sync").exits(0);
    run(stores, "diff.yml", "rules diff").exits(0);
  }

  /** Runs the workflow's first script that starts with these words, as the action does. */
  private Cli.Run run(Cli cli, String workflow, String start) throws IOException {
    String script =
        SCRIPT
            .matcher(Files.readString(Cli.checkout().resolve(".github/examples").resolve(workflow)))
            .results()
            .map(match -> match.group(1))
            .filter(line -> line.startsWith(start))
            .findFirst()
            .orElseThrow();
    return cli.reading(
            FILE.matcher(script).replaceAll(name -> "'" + home.resolve(name.group()) + "'"))
        .run("run -");
  }
}
