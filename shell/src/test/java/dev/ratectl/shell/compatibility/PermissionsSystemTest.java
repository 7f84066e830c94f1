package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.shell.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bson.Document;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The installed Redis and a real mongod, with only the permissions that a release asked for. */
class PermissionsSystemTest {
  private static final String[] LIST_COLLECTIONS = {
    "ratectl_block_lists", "ratectl_block_list_entries"
  };

  @TempDir Path temp;
  private LocalServer mongod;
  private LocalServer redis;
  private String mongoUri;

  @BeforeEach
  void startStores() {
    redis = LocalRedis.startInstalled(temp.resolve("redis"), Ports.free());
    mongod = LocalMongo.startInstalled(temp.resolve("mongod"), Ports.free(), "--auth");
    // A mongod with no users lets a local client create the first one.
    try (MongoClient client = MongoClients.create("mongodb://127.0.0.1:" + mongod.port())) {
      client
          .getDatabase("admin")
          .runCommand(Document.parse("{createUser: 'root', pwd: 'root', roles: ['root']}"));
    }
    mongoUri = createUser("limiter", "");
  }

  @AfterEach
  void stopStores() {
    redis.close();
    mongod.kill();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void everyReleasedFeatureWorksWithTheReleasedPermissions(Release release) throws Exception {
    String redisUri = ReleasedRedisUser.create(release, redis).uri();
    try (MongoClient client = MongoClients.create(mongoUri)) {
      assertThatThrownBy(
              () -> client.getDatabase("ratectl").getCollection("any").deleteMany(new Document()))
          .hasMessageContaining("not authorized");
    }

    assertThat(new TranscriptReplay(release, temp, redisUri, mongoUri).run()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void doctorNamesEachRedisPermissionThatTheManualHasAddedSince(Release release) throws Exception {
    List<String> released = permissionsIn(release.lines("redis-acl.txt").stream());
    List<String> added =
        permissionsIn(Files.readString(Cli.checkout().resolve("docs/stores.md")).lines()).stream()
            .filter(permission -> !released.contains(permission))
            .toList();
    Cli cli = Cli.in(temp).with("RATECTL_MONGO", mongoUri).with("RATECTL_TIMEOUT", "60s");

    Cli.Run doctor = cli.run("doctor --redis", ReleasedRedisUser.create(release, redis).uri());

    String report = doctor.exits(0).out();
    assertThat(added).allSatisfy(permission -> assertThat(report).contains(permission));
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void anAuditNeedsNoFurtherPermission(Release release) throws Exception {
    Cli cli = cli(ReleasedRedisUser.create(release, redis).uri(), mongoUri);
    cli.run("rules add all --target ip --limit 1 --window 1m").exits(0);
    cli.run("pause --plane web2").exits(0);
    cli.run("caller block --user ana").exits(0);
    cli.run("caller unblock --user ana").exits(0);

    var audit = cli.json("audit --report", temp.resolve("incident.md"));

    assertThat(audit.findValuesAsString("action"))
        .containsExactly("rules", "pause", "block", "unblock");
    assertThat(audit.get("gaps")).isEmpty();
  }

  @Test
  void aRoleThatNamesOnlyTheOlderCollectionsLacksNothingButBlockLists() throws Exception {
    String redisUri = "redis://127.0.0.1:" + redis.port();
    String older = createUser("older", "ratectl_revisions", "ratectl_incidents");
    Cli cli = cli(redisUri, older);
    cli.run("rules add all --target ip --limit 9 --window 1m").exits(0);

    for (String command :
        List.of(
            "caller block --ip 192.0.2.1",
            "caller blocked",
            "caller unblock --ip 192.0.2.1",
            "caller check --ip 192.0.2.1",
            "caller show --ip 192.0.2.1",
            "status",
            "top",
            "audit")) {
      Cli.Run run = cli.run(command).exits(0);
      assertThat(run.out() + run.err()).as(command).doesNotContainIgnoringCase("warning");
    }
    assertThat(cli.run("doctor").exits(0).out()).contains(LIST_COLLECTIONS);
    assertThat(cli.reading("192.0.2.2").run("caller block --file -").exits(1).err())
        .contains(LIST_COLLECTIONS)
        .doesNotContain("lsid");

    try (Web2Plane plane = Web2Plane.open(PlaneSettings.of(redisUri, older))) {
      Enforcer enforcer = plane.startEnforcer();
      await().during(Duration.ofSeconds(1)).until(() -> enforcer.status().problem() == null);

      // Once somebody else uses lists, they are enforced, and the missing permission matters.
      cli(redisUri, mongoUri).reading("192.0.2.2").run("caller block --file -").exits(0);
      await().until(() -> !enforcer.decide(Request.of("192.0.2.2", "/"), 1).allowed());
      assertThat(cli.run("status").exits(0).out()).contains(LIST_COLLECTIONS);
    }
  }

  private Cli cli(String redisUri, String mongo) {
    return Cli.in(temp)
        .with("RATECTL_REDIS", redisUri)
        .with("RATECTL_MONGO", mongo)
        .with("RATECTL_TIMEOUT", "60s");
  }

  private static List<String> permissionsIn(Stream<String> lines) {
    String acl = lines.filter(line -> line.startsWith("ACL SETUSER")).findFirst().orElseThrow();
    return Stream.of(acl.split(" ")).filter(word -> word.matches("[+~&%].*")).toList();
  }

  /** Returns the URI of a user who may find and insert. An empty name means every collection. */
  private String createUser(String name, String... collections) {
    String host = "127.0.0.1:" + mongod.port();
    String privileges =
        Stream.of(collections)
            .map(
                "{resource: {db: 'ratectl', collection: '%s'}, actions: ['find', 'insert']}"
                    ::formatted)
            .collect(Collectors.joining(", "));
    try (MongoClient client = MongoClients.create("mongodb://root:root@" + host)) {
      MongoDatabase database = client.getDatabase("ratectl");
      database.runCommand(
          Document.parse(
              "{createRole: '%s', roles: [], privileges: [%s]}".formatted(name, privileges)));
      database.runCommand(
          Document.parse("{createUser: '%1$s', pwd: 'PASSWORD', roles: ['%1$s']}".formatted(name)));
    }
    return "mongodb://" + name + ":PASSWORD@" + host + "/ratectl";
  }
}
