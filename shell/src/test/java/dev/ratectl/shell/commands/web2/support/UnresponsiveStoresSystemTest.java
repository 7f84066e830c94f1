package dev.ratectl.shell.commands.web2.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs every command against a store that keeps its socket open but never responds. */
class UnresponsiveStoresSystemTest {
  private static final List<String> RULE_WRITES =
      List.of(
          "rules diff -",
          "rules sync - --yes",
          "rules rollback 1",
          "rules add more --target user --limit 1 --window 1m",
          "rules set all --limit 2",
          "rules remove all --yes",
          "rules enable all",
          "rules disable all");
  private static final List<String> RULE_READS =
      List.of("rules list", "rules export", "rules history", "rules import");
  private static final List<String> NEEDING_ONLY_REDIS =
      List.of(
          "rules explain --ip 192.0.2.1",
          "caller check --ip 192.0.2.1",
          "caller show --ip 192.0.2.1",
          "caller reset --ip 192.0.2.1",
          "caller block --user eve",
          "caller unblock --user bob",
          "caller blocked",
          "violations",
          "pause --plane web2",
          "resume --plane web2");

  @AutoClose private final TcpProxy redis = new TcpProxy(SharedServers.redisUri());
  @AutoClose private final TcpProxy mongo = new TcpProxy(SharedServers.mongoUri());
  private Cli cli;

  @BeforeEach
  void addARule(@TempDir Path home) {
    cli =
        Cli.in(home)
            .reading("rules: []")
            .with("RATECTL_REDIS", redis.uri())
            .with("RATECTL_MONGO", mongo.uri())
            .with("RATECTL_NAMESPACE", "frozen-" + UUID.randomUUID());
    cli.run("rules add all --target ip --limit 1 --window 1m --timeout 60s").exits(0);
  }

  @Test
  void anUnresponsiveRedisIsNamedAndNothingChanges() {
    redis.freeze();

    assertAllFail(RULE_WRITES, NEEDING_ONLY_REDIS, "Redis at " + redis.uri());

    for (String change : List.of("pause --plane web2", "rules set all --limit 2")) {
      assertThat(cli.run(change + " --timeout 300ms").exits(1).err()).contains("Nothing changed.");
    }
    redis.restore();
    assertThat(cli.json("rules list").get("revision").asInt()).isEqualTo(1);
    assertThat(cli.json("caller blocked").get("blocks")).isEmpty();
  }

  @Test
  void anUnresponsiveMongoIsNamedByTheCommandsThatNeedIt() {
    mongo.freeze();

    assertAllFail(RULE_WRITES, RULE_READS, "MongoDB at ");
  }

  @Test
  void aSecondOperationGetsOnlyTheRemainingTimeout() {
    mongo.freeze();
    cli.run("pause --plane web2 --timeout 4s").exits(0);

    // The plane is already paused, so the command calls MongoDB twice: to confirm that, and to
    // record it.
    String warning = cli.run("pause --plane web2 --timeout 4s").exits(0).err();

    assertThat(warning).contains("not yet durable", "its share of the total timeout of 4s");
    assertThat(warning).containsPattern("within (1.0s|[0-9]+ms)");
  }

  private void assertAllFail(List<String> some, List<String> more, String store) {
    List<Cli.Running> commands =
        Stream.concat(some.stream(), more.stream())
            .map(line -> cli.start(line + " --timeout 3s"))
            .toList();
    assertThat(commands)
        .allSatisfy(command -> assertThat(command.end().join().exits(1).err()).contains(store));
  }
}
