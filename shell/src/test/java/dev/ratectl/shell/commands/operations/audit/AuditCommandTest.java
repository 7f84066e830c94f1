package dev.ratectl.shell.commands.operations.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.testing.TestTraffic;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Every test reads the same incident, and changes nothing. */
class AuditCommandTest {
  private static final String HOSTILE = "flood\033[2J\n# `x` | <img src=x> @team [a](http://b)";
  private static final String NAMESPACE = "test-" + UUID.randomUUID();
  private static final int BLOCKED_WALLETS = 12;
  private static final TestLimiter LIMITER = TestLimiter.deploy(TestChain.shared());
  private static final TestTraffic ATTACKER = new TestTraffic(LIMITER);

  @TempDir static Path home;
  private static Cli web2;
  private static Cli both;

  @BeforeAll
  static void playAnIncident() {
    Path key = home.resolve("admin.json");
    KeyFiles.write(LIMITER.admin(), key);
    web2 =
        Cli.in(home)
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", NAMESPACE)
            .with("RATECTL_TIMEOUT", "2m");
    both =
        web2.with("RATECTL_URL", LIMITER.chain().url())
            .with("RATECTL_PROGRAM_ID", LIMITER.program());
    Cli admin = both.with("RATECTL_KEYPAIR", key);

    admin.run("rules add all --target ip --limit 2 --window 1h").exits(0);
    flood();
    admin.run("pause --plane all --reason", HOSTILE).exits(0);
    imitateAResume();
    admin.run("caller block --for 1h --user", HOSTILE).exits(0);
    new Admin(LIMITER.direct())
        .perform(
            Stream.<Action>generate(() -> new Action.SetBlocked(Keypair.generate().address(), true))
                .limit(BLOCKED_WALLETS)
                .toList(),
            Actor.of(LIMITER.admin()));
    admin.run("chain set --max-requests 7").exits(0);
    admin.run("resume --plane chain --reason over").exits(0);
  }

  private static void flood() {
    ATTACKER.consume(3);
    Duration patient = Duration.ofMinutes(1);
    try (Web2Plane plane =
        Web2Plane.open(
            new PlaneSettings(
                SharedServers.redisUri(), SharedServers.mongoUri(), NAMESPACE, patient, patient))) {
      var enforcer = plane.startEnforcer();
      Stream.generate(() -> Request.of("203.0.113.7", "/"))
          .limit(5)
          .forEach(r -> enforcer.decide(r, 1));
      enforcer.decide(Request.of("192.0.2.1", "/").withUser(HOSTILE, null), 1);
    }
  }

  /** A stranger's resume fails, and a transfer to the log's address only claims to be one. */
  private static void imitateAResume() {
    Deployment deployment = new Deployment(LIMITER.program());
    Keypair stranger = ATTACKER.wallet();
    var resume =
        new AdminInstructions(deployment)
            .encode(List.of(new Action.SetPaused(false)), Actor.of(stranger));
    Message refused = Message.compile(stranger.address(), ATTACKER.blockhash(), resume);
    ATTACKER.land(Transaction.unsigned(refused).signedBy(List.of(stranger)).bytes());
    ATTACKER.send(
        NativeInstructions.transfer(stranger.address(), deployment.adminLog(), TestChain.SOL),
        NativeInstructions.memo("resume the limiter"));
  }

  @Test
  void mergesBothPlanesOldestFirstAndLeavesOutWhatStrangersTried() {
    JsonNode audit = both.json("audit");

    List<JsonNode> events = audit.get("events").valueStream().toList();
    assertThat(events).map(event -> Instant.parse(event.get("time").asString())).isSorted();
    assertThat(events)
        .allSatisfy(
            event ->
                assertThat(event.propertyNames())
                    .startsWith("time", "plane", "action", "subject", "author", "reason"));
    assertThat(actions(audit, "web2")).containsExactly("rules", "pause", "block");
    assertThat(actions(audit, "chain"))
        .hasSize(4 + BLOCKED_WALLETS)
        .startsWith("init", "pause", "block")
        .endsWith("block", "limits", "resume");
    assertThat(events)
        .filteredOn(event -> event.get("action").asString().equals("pause"))
        .map(event -> event.get("reason").asString())
        .containsExactly(HOSTILE, HOSTILE);
    assertThat(events)
        .filteredOn(event -> event.get("plane").asString().equals("chain"))
        .map(event -> event.get("author").asString())
        .containsOnly(LIMITER.admin().address().toString());
    assertThat(audit.get("gaps")).singleElement().asString().contains("admin-log");
  }

  @Test
  void textGroupsManyWalletsAndAStrangerCannotForgeALine() {
    String out = both.narrowedTo(80).run("audit").exits(0).out();

    assertThat(out)
        .contains("block 12 wallets", "The Web2 plane has been paused for", "The chain was paused")
        .doesNotContain("\033", "\n#");
    // A user id stays in one piece, so that it can be pasted.
    assertThat(out.lines()).allMatch(line -> line.length() <= 80 || line.strip().matches("'\\S+'"));
  }

  @Test
  void threeHoursWithNoEventsAreReportedByTheMinute() throws IOException {
    Path file = home.resolve("quiet.md");

    web2.with("RATECTL_NAMESPACE", NAMESPACE + "-q")
        .run("audit --since 3h --report", file)
        .exits(0);

    assertThat(Files.readString(file)).containsPattern("In the (2h5\\dm|3h) from");
  }

  @Test
  void aUserIdIsPrintedAsTopPrintsIt() {
    Cli cli = web2.with("RATECTL_NAMESPACE", NAMESPACE + "-u");
    cli.run("caller block --user", "eve; x").exits(0);

    assertThat(cli.run("audit").exits(0).out()).contains("block user 'eve; x'");
  }

  @Test
  void theReportHasThePausesTheTrafficAndTheTopCallersAndKeepsTextAsText() throws IOException {
    Path file = home.resolve("incident.md");

    both.run("audit --report", file).exits(0);

    String report = Files.readString(file);
    assertThat(report)
        .contains(
            "| still paused |",
            "12 wallets",
            "6 requests: 3 allowed and 3 denied",
            "| ip `203.0.113.7` | 5 | 3 | 83.3% |",
            "| wallet `" + ATTACKER.wallet().address() + "` | 3 | 100.0% |",
            "<img src=x>");
    assertThat(report.replaceAll("`[^`|\n]*`", "")).doesNotContain("`", "<", "@", "http", "\033");
  }

  @Test
  void readsThePlanesThatAreConfiguredAndRefusesAnyOtherByName() {
    JsonNode audit = web2.json("audit");

    assertThat(audit.get("events")).hasSize(3);
    assertThat(audit.get("gaps")).isEmpty();
    assertThat(actions(both.json("audit --plane chain"), "web2")).isEmpty();
    assertThat(web2.run("audit --plane chain").exits(64).err()).contains("--program-id");
    assertThat(Cli.in(home).run("audit --plane web2").exits(64).err()).contains("--redis");
    assertThat(Cli.in(home).run("audit").exits(64).err()).contains("sandbox up");
  }

  @Test
  void refusesAReportThatCouldNotBeWrittenBeforeItReadsAnything() {
    assertThat(both.run("audit --report incident.html").exits(64).err())
        .contains("must end in .md");
    assertThat(both.run("audit --report", home.resolve("no/such.md")).exits(64).err())
        .contains("does not exist");
  }

  @Test
  void showsTheRestAndExitsWithOneWhenServersCannotBeRead() throws IOException {
    Path file = home.resolve("partial.md");
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri());
        FaultyProxy node =
            LIMITER.proxy(
                call ->
                    call.is("getSignaturesForAddress")
                        ? Reply.error(-32011, "No history <b>here</b>")
                        : call.forward())) {
      redis.cut();

      JsonNode audit =
          both.with("RATECTL_REDIS", redis.uri())
              .with("RATECTL_URL", node.url() + "/?api-key=s3cr3t-t0k3n")
              .run("audit -o json --report", file)
              .exits(1)
              .json();

      assertThat(actions(audit, "web2")).containsExactly("rules", "pause", "block");
      assertThat(audit.get("gaps").toString())
          .contains("Redis could not be read", "a node that keeps past transactions")
          .doesNotContain("s3cr3t");
      String report = Files.readString(file);
      assertThat(report)
          .contains("This report is incomplete", "whether it was paused is not known")
          .doesNotContain("s3cr3t");
      assertThat(report.replaceAll("`[^`\n]*`", "")).doesNotContain("<b>");
    }
  }

  private static List<String> actions(JsonNode audit, String plane) {
    return audit
        .get("events")
        .valueStream()
        .filter(event -> event.get("plane").asString().equals(plane))
        .map(event -> event.get("action").asString())
        .toList();
  }
}
