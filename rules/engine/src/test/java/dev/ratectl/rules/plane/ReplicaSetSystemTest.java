package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.failure;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.RulesException.Kind;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.revision.Drift;
import dev.ratectl.rules.revision.LiveRules;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.bson.Document;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A replica set of three real mongod processes, whose primary dies during a sync. */
class ReplicaSetSystemTest {
  private static final String OPTIONS = "--replSet test --setParameter enableTestCommands=1";

  @TempDir Path folder;
  private final List<LocalServer> members = new ArrayList<>();
  private final List<Web2Plane> opened = new ArrayList<>();
  private final String namespace = EngineFixtures.namespace();
  private LocalServer primary;
  private Web2Plane plane;

  @BeforeEach
  void startReplicaSet() {
    List<Document> config = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      members.add(
          LocalMongo.startInstalled(folder.resolve("m" + i), Ports.free(), OPTIONS.split(" ")));
      config.add(new Document("_id", i).append("host", host(members.get(i))));
    }
    Document settings = Document.parse("{electionTimeoutMillis: 5000, catchUpTimeoutMillis: 0}");
    run(
        members.get(0),
        new Document(
            "replSetInitiate",
            new Document("_id", "test").append("members", config).append("settings", settings)));
    eventually()
        .until(() -> members.stream().filter(member -> is(member, "secondary")).count() == 2);
    plane = open("", EngineFixtures.TIMEOUT);
    sync(plane, perHour(1));
    primary = members.stream().filter(m -> is(m, "isWritablePrimary")).findFirst().orElseThrow();
  }

  @AfterEach
  void stop() {
    opened.forEach(Web2Plane::close);
    members.forEach(LocalServer::kill);
  }

  @Test
  void aSyncWhosePrimaryIsKilledFinishesOnTheNextPrimaryExactlyOnce() {
    Enforcer enforcer = plane.startEnforcer();
    setReplication(false);
    CompletableFuture<Revision> syncing =
        CompletableFuture.supplyAsync(() -> sync(plane, perHour(2)));
    eventually().until(() -> revisionsOnPrimary() == 2);

    primary.kill();
    setReplication(true);

    assertThat(syncing.join().number()).isEqualTo(2);
    assertThat(plane.revisions().history(9)).map(Revision::number).containsExactly(2L, 1L);
    eventually().until(() -> enforcer.revision().rules().equals(perHour(2)));
  }

  @Test
  void aRevisionThatNoMajorityHasIsNeverPublishedAndItsOutcomeIsUnknown() {
    setReplication(false);

    assertThatThrownBy(() -> sync(open("&wtimeoutMS=300", EngineFixtures.TIMEOUT), perHour(2)))
        .satisfies(failure(Kind.UNKNOWN, "unreachable"))
        .hasMessageContainingAll("too few members", "wtimeoutMS", "`rules history`");

    assertThat(revisionsOnPrimary()).isEqualTo(2);
    assertThat(plane.revisions().current().number()).isEqualTo(1);
    assertThatThrownBy(() -> sync(plane, perHour(3)))
        .hasMessageContainingAll("Revision 2 is waiting for a majority", "Nothing changed");
    @SuppressWarnings("deprecation")
    LiveRules live = plane.revisions().follow();
    live.repair();
    assertThat(plane.revisions().published().number()).isEqualTo(1);

    primary.kill();
    setReplication(true);
    eventually().ignoreExceptions().until(() -> sync(plane, perHour(3)).number() > 1);
    assertThat(plane.revisions().drift().kind()).isEqualTo(Drift.Kind.NONE);

    members.stream().filter(m -> m.isRunning() && !is(m, "secondary")).forEach(LocalServer::kill);
    Web2Plane noPrimary = open("", Duration.ofSeconds(3));
    assertThatThrownBy(noPrimary.revisions()::current).hasMessageContaining("has no primary");
    assertThat(applyAction(noPrimary, Action.pause()).warning()).contains("not yet durable");
  }

  /** Holds a write on the primary alone, so that the kill always lands inside the sync. */
  private void setReplication(boolean on) {
    for (LocalServer member : members) {
      if (!member.equals(primary)) {
        run(
            member,
            new Document("configureFailPoint", "stopReplProducer")
                .append("mode", on ? "off" : "alwaysOn"));
      }
    }
  }

  private long revisionsOnPrimary() {
    try (MongoClient client = MongoClients.create(primary.uri())) {
      return client.getDatabase("ratectl").getCollection("ratectl_revisions").countDocuments();
    }
  }

  private Web2Plane open(String options, Duration timeout) {
    String hosts = String.join(",", members.stream().map(ReplicaSetSystemTest::host).toList());
    String uri = "mongodb://" + hosts + "/?replicaSet=test" + options;
    Web2Plane another =
        Web2Plane.open(
            EngineFixtures.settings(SharedServers.redisUri(), uri, namespace).withTimeout(timeout));
    opened.add(another);
    return another;
  }

  private static boolean is(LocalServer member, String role) {
    return run(member, new Document("hello", 1)).getBoolean(role, false);
  }

  private static Document run(LocalServer member, Document command) {
    try (MongoClient client = MongoClients.create(member.uri())) {
      return client.getDatabase("admin").runCommand(command);
    }
  }

  private static String host(LocalServer member) {
    return Ports.LOOPBACK + ":" + member.port();
  }
}
