package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.shell.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.bson.Document;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The installed Redis and a real mongod, with only the permissions that a release asked for. */
class PermissionsSystemTest {
  @TempDir Path temp;
  private LocalServer mongod;
  private LocalServer redis;
  private String mongoUri;

  @BeforeEach
  void startStores() {
    redis = LocalRedis.startInstalled(temp.resolve("redis"), Ports.free());
    mongod = LocalMongo.startInstalled(temp.resolve("mongod"), Ports.free(), "--auth");
    mongoUri = createUserWhoCanFindAndInsert("127.0.0.1:" + mongod.port());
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
    Cli cli =
        Cli.in(temp)
            .with("RATECTL_MONGO", mongoUri)
            .with("RATECTL_REDIS", ReleasedRedisUser.create(release, redis).uri())
            .with("RATECTL_TIMEOUT", "60s");
    cli.run("rules add all --target ip --limit 1 --window 1m").exits(0);
    cli.run("pause --plane web2").exits(0);
    cli.run("caller block --user ana").exits(0);
    cli.run("caller unblock --user ana").exits(0);

    var audit = cli.json("audit --report", temp.resolve("incident.md"));

    assertThat(audit.findValuesAsString("action"))
        .containsExactly("rules", "pause", "block", "unblock");
    assertThat(audit.get("gaps")).isEmpty();
  }

  private static List<String> permissionsIn(Stream<String> lines) {
    String acl = lines.filter(line -> line.startsWith("ACL SETUSER")).findFirst().orElseThrow();
    return Stream.of(acl.split(" ")).filter(word -> word.matches("[+~&%].*")).toList();
  }

  private static String createUserWhoCanFindAndInsert(String host) {
    // A mongod with no users lets a local client create the first one.
    try (MongoClient client = MongoClients.create("mongodb://" + host)) {
      client
          .getDatabase("admin")
          .runCommand(Document.parse("{createUser: 'root', pwd: 'root', roles: ['root']}"));
    }
    try (MongoClient client = MongoClients.create("mongodb://root:root@" + host)) {
      MongoDatabase database = client.getDatabase("ratectl");
      database.runCommand(
          Document.parse(
              """
              {createRole: 'findAndInsert', roles: [], privileges: [
                {resource: {db: 'ratectl', collection: ''}, actions: ['find', 'insert']}]}
              """));
      database.runCommand(
          Document.parse("{createUser: 'limiter', pwd: 'PASSWORD', roles: ['findAndInsert']}"));
    }
    return "mongodb://limiter:PASSWORD@" + host + "/ratectl";
  }
}
