package dev.ratectl.shell.commands.web2.caller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockListCommandsTest {
  private static final String WALLET = "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin";

  private final String namespace = "test-" + UUID.randomUUID();
  @TempDir private Path home;
  private Cli cli;

  @BeforeEach
  void useANewNamespace() {
    cli =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", namespace)
            .with("RATECTL_AUTHOR", "ana");
  }

  @Test
  void aFileIsAppliedReplacedAndLiftedUnderItsName() throws IOException {
    Path feed =
        Files.writeString(home.resolve("my drop.txt"), "192.0.2.0/24 ; SBL1\n198.51.100.7\n");
    assertThat(cli.json("caller block --dry-run --file", feed).get("wouldChange").asBoolean())
        .isTrue();
    assertThat(cli.run("caller blocked").out()).contains("No caller is blocked.");

    Cli.Run applied = cli.run("caller block --for 1h --reason feed --file", feed).exits(0);

    assertThat(applied.out()).startsWith("Blocked 2 entries as the list my-drop.txt, until 2");
    assertThat(applied.err()).contains("Gateways of version 1.0.0 ignore block lists");
    assertThat(cli.run("caller blocked").out()).containsPattern("my-drop.txt +2 .* ana +feed");
    assertThat(cli.run("status").out()).contains("0 callers, and 1 block list with 2 entries");
    assertThat(cli.run("caller check --ip 192.0.2.9").exits(3).out()).contains("blocked");
    cli.run("caller check --dry-run --ip 192.0.2.9").exits(3);
    assertThat(cli.run("caller show --ip 192.0.2.9").out())
        .contains("ip 192.0.2.0/24 in the list my-drop.txt");

    Files.writeString(feed, "198.51.100.7\n203.0.113.1\n203.0.113.2\n");
    assertThat(cli.run("caller block --file", feed).out())
        .contains("2 added, 1 removed. It blocks 3 entries until unblocked.");
    assertThat(cli.json("caller block --file", feed).get("changed").asBoolean()).isFalse();
    assertThat(cli.run("caller blocked --list my-drop.txt").out())
        .isEqualToNormalizingNewlines(Files.readString(feed));

    assertThat(cli.run("caller unblock --list drop").err()).contains("in effect: my-drop.txt.");
    assertThat(cli.json("caller unblock --dry-run --list", feed).get("list").asString())
        .isEqualTo("my-drop.txt");
    assertThat(cli.run("caller unblock --list my-drop").out())
        .contains("Lifted the list my-drop.txt, with 3 entries.");
    cli.run("caller check --ip 198.51.100.7").exits(0);
  }

  @Test
  void aNameThatFitsSeveralListsLiftsNone() {
    cli.reading("192.0.2.1").run("caller block --file - --list drop.txt").exits(0);
    cli.reading("192.0.2.2").run("caller block --file - --list drop.csv").exits(0);

    assertThat(cli.run("caller unblock --list drop").exits(64).err())
        .contains("drop.csv", "drop.txt");
    assertThat(cli.json("caller blocked").get("lists")).hasSize(2);
  }

  @Test
  void aListIsLiftedWhileMongoIsUnreachable() {
    cli.reading("192.0.2.1").run("caller block --file - --list feed").exits(0);

    Cli.Run lift =
        cli.run(
            "caller unblock --list feed -o json --timeout 2s --mongo",
            "mongodb://127.0.0.1:" + Ports.free());

    assertThat(lift.exits(0).err()).contains("not yet durable");
    assertThat(lift.out()).containsPattern("\"durable\" ?: ?false");
    cli.run("caller check --ip 192.0.2.1").exits(0);
  }

  @Test
  void statusDoesNotCountListsThatItCannotRead() {
    new RedisConsole(SharedServers.redisUri())
        .run("HSET " + new Keys(namespace).blockLists() + " catalogue {\"format\":2}");

    assertThat(cli.json("status").at("/web2/blockLists").isNull()).isTrue();
  }

  @Test
  void anUnblockSaysWhatStillBlocksTheCaller() {
    cli.reading("192.0.2.0/24").run("caller block --file - --list feed").exits(0);
    cli.run("caller block 192.0.2.9").exits(0);

    assertThat(cli.run("caller unblock --ip 192.0.2.9").exits(0).out())
        .contains("but it is still blocked by 192.0.2.0/24 in the list feed.")
        .doesNotContain("Unblocked");
    assertThat(cli.json("caller unblock --ip 192.0.2.0/24").at("/stillBlockedBy/0/list").asString())
        .isEqualTo("feed");
    assertThat(cli.run("caller unblock --ip 192.0.0.0/16").err())
        .contains("remain in effect: 192.0.2.0/24 in the list feed.");
  }

  @Test
  void aFileIsUnblockedInEveryListAndAmongTheSingleBlocks() {
    cli.reading("192.0.2.1\n198.51.100.0/24").run("caller block --file -").exits(0);
    cli.reading("192.0.2.1").run("caller block --file -").exits(0);
    cli.run("caller block --ip 192.0.2.1").exits(0);
    Cli withFile = cli.reading("192.0.2.1\n198.51.100.7");
    assertThat(withFile.json("caller unblock --file - --dry-run").get("lists")).hasSize(2);

    assertThat(withFile.run("caller unblock --file -").exits(0).out())
        .contains(
            "leaving 1 entry.",
            "leaving none.",
            "Removed 1 single block.",
            "still stop some of these callers: 198.51.100.0/24 in the list stdin-");

    cli.run("caller check --ip 192.0.2.1").exits(0);
    assertThat(withFile.json("caller unblock --file -").get("changed").asBoolean()).isFalse();
  }

  @Test
  void aRiskyBlockIsWarnedOfAndAskedAboutOnlyAtATerminal() throws IOException {
    cli.run(
            "rules sync",
            Files.writeString(home.resolve("rules.yaml"), "allow: [192.0.2.9]\nrules: []"))
        .exits(0);
    Cli declining = cli.answering("n");

    assertThat(declining.run("caller block --ip 192.0.2.0/24").exits(1).err())
        .contains("overlaps 192.0.2.9 in the allow list", "Declined");
    assertThat(declining.reading("::/0").run("caller block --file -").exits(1).err())
        .contains("every IPv6 address");
    assertThat(cli.run("caller blocked").out()).contains("No caller is blocked.");

    declining.run("caller block --ip 198.51.100.0/24").exits(0);
    assertThat(cli.run("caller block --ip 0.0.0.0/0").exits(0).err())
        .contains("every IPv4 address");
  }

  @Test
  void aWalletPointsToClientBlock() {
    assertThat(cli.run("caller block", WALLET).exits(64).err()).contains("`client block`");
    assertThat(cli.run("caller block --ip", WALLET).exits(64).err()).contains("`client block`");
    assertThat(cli.run("caller block --user", WALLET).exits(0).err())
        .contains("`client block " + WALLET);
  }

  @Test
  void optionsThatContradictEachOtherAreRefused() {
    cli.run("caller block --ip 192.0.2.1 --file -").exits(64);
    cli.run("caller block --ip 192.0.2.1 --list feed").exits(64);
    cli.run("caller unblock --file - --list feed").exits(64);
  }
}
