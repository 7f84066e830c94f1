package dev.ratectl.shell.commands.operations.pause;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import dev.ratectl.shell.commands.operations.guard.RunningGuard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/runbook.md in order. One that must fail says {@code # exits N}. */
class RunbookTest {
  private static final Pattern EXIT = Pattern.compile("# exits (\\d+)");
  private static final Pattern FILE = Pattern.compile("(?<= )[\\w-]+\\.(json|csv|txt|md)\\b");
  private static final Pattern VARIABLE = Pattern.compile("\\$([A-Z_]+)");

  @Test
  void everyCommandOfTheRunbookEndsAsItSays(@TempDir Path home) throws IOException {
    TestOperator operator = TestOperator.in(home);
    TestLimiter limiter = operator.limiter();
    Cli cli =
        operator
            .cli()
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "runbook-" + UUID.randomUUID().toString().substring(0, 8))
            .with("RATECTL_TIMEOUT", "90s");
    cli.run("rules sync", Cli.checkout().resolve("rules/examples/login-protection.yaml")).exits(0);
    Files.writeString(
        home.resolve("offenders.csv"), "wallet\n" + Keypair.generate() + "\n" + Keypair.generate());
    Files.writeString(home.resolve("botnet.txt"), "198.51.100.0/24 ; a feed\n192.0.2.7\n");
    KeyFiles.write(limiter.chain().funded(), home.resolve("funded.json"));
    KeyFiles.write(limiter.admin(), home.resolve("upgrade-authority.json"));
    Map<String, Object> values =
        new HashMap<>(
            Map.of(
                "WALLET",
                limiter.client(),
                "MULTISIG",
                Keypair.generate(),
                "REVISION",
                1,
                "NODE",
                "http://127.0.0.1:" + Ports.free(),
                "OTHER_NODE",
                limiter.chain().url()));
    List<String> lines =
        Files.readAllLines(Cli.checkout().resolve("docs/runbook.md")).stream()
            .filter(line -> line.startsWith("ratectl "))
            .toList();

    for (String line : lines) {
      String words = FILE.matcher(line).replaceAll(file -> "'" + home.resolve(file.group()) + "'");
      words = VARIABLE.matcher(words).replaceAll(name -> values.get(name.group(1)).toString());
      if (line.startsWith("ratectl guard")) {
        RunningGuard.start(cli, words.replaceFirst("ratectl guard", "")).close();
        continue;
      }
      Cli.Run run = cli.run(words.replaceFirst("ratectl", "-o json"));

      Matcher exit = EXIT.matcher(line);
      assertThat(run.exitCode())
          .as("%s%n%s%s", line, run.out(), run.err())
          .isEqualTo(exit.find() ? Integer.parseInt(exit.group(1)) : 0);
      if (line.startsWith("ratectl pause")
          && !line.contains("--out")
          && !line.contains("--multisig")) {
        assertThat(operator.isPaused()).as(line).isTrue();
        if (!line.contains("--plane")) {
          cli.run("resume").exits(0); // Each way of pausing must work on its own.
        }
      } else if (line.contains("nonce create")) {
        values.put("NONCE", run.json().get("address").asString());
      } else if (line.contains("wallet new")) {
        cli.run("wallet airdrop 1", run.json().get("address").asString()).exits(0);
      }
    }
    assertThat(lines).hasSizeGreaterThan(30);
    assertThat(operator.isPaused()).isFalse();
  }
}
