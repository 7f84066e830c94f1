package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.failure;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.Collation;
import com.mongodb.client.model.CollationAlternate;
import com.mongodb.client.model.CollationStrength;
import com.mongodb.client.model.CreateCollectionOptions;
import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.rules.RulesException.Kind;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.servers.LocalMongo;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.LongStream;
import org.bson.Document;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Connection strings and collations, on a real mongod that has users and accepts TLS. */
class RealMongoSystemTest {
  @TempDir static Path folder;
  private static LocalServer mongod;
  private static MongoClient root;

  private final String database = "db" + UUID.randomUUID();
  private final List<Web2Plane> opened = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException {
    openssl(
        "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test"
            + " -addext subjectAltName=IP:127.0.0.1 -out DIR/ca.pem -keyout DIR/plain.key");
    openssl("pkcs8 -topk8 -in DIR/plain.key -passout pass:hunter2 -out DIR/encrypted.key");
    openssl("rsa -traditional -in DIR/plain.key -out DIR/pkcs1.key");
    for (String name : List.of("plain", "encrypted", "pkcs1")) {
      Files.writeString(
          folder.resolve(name + ".pem"),
          Files.readString(folder.resolve("ca.pem"))
              + Files.readString(folder.resolve(name + ".key")));
    }
    String options =
        "--auth --tlsMode preferTLS --tlsCertificateKeyFile DIR/plain.pem --tlsCAFile DIR/ca.pem";
    mongod =
        LocalMongo.startInstalled(
            folder.resolve("data"), Ports.free(), inFolder(options).split(" "));
    try (MongoClient first = MongoClients.create(mongod.uri())) {
      first
          .getDatabase("admin")
          .runCommand(Document.parse("{createUser: 'root', pwd: 'hunter2', roles: ['root']}"));
    }
    root = MongoClients.create("mongodb://root:hunter2@127.0.0.1:" + mongod.port());
  }

  @AfterEach
  void closePlanes() {
    opened.forEach(Web2Plane::close);
  }

  @AfterAll
  static void stop() {
    root.close();
    mongod.kill();
  }

  @Test
  void theLargestBlockListNeedsOnlyFindAndInsert() {
    MongoDatabase home = root.getDatabase(database);
    home.runCommand(
        Document.parse(
            "{createRole: 'least', roles: [], privileges: [{resource: {db: '%s', collection: ''}, actions: ['find', 'insert']}]}"
                .formatted(database)));
    home.runCommand(Document.parse("{createUser: 'least', pwd: 'hunter2', roles: ['least']}"));
    String uri = "mongodb://least:hunter2@127.0.0.1:" + mongod.port() + "/" + database;
    Web2Plane plane =
        Web2Plane.open(
            EngineFixtures.settings(SharedServers.redisUri(), uri, EngineFixtures.namespace()));
    opened.add(plane);
    List<Subject> users =
        LongStream.range(0, 12_400).mapToObj(i -> Subject.user(i + "x".repeat(1_000))).toList();

    BlockListFixtures.apply(plane, BlockListAction.block("large", users, null));

    assertThat(plane.blockLists().history(Instant.EPOCH)).hasSize(1);
    assertThat(plane.activeBlocks().covering(users.get(12_399))).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "retryWrites=true&w=majority&appName=Cluster0",
        "directConnection=true&serverSelectionTimeoutMS=20000&appName=mongosh+2.3.1",
        "compressors=zstd",
        "compressors=snappy,zlib",
        "tls=true&tlsCAFile=DIR/ca.pem&tlsCertificateKeyFile=DIR/plain.pem",
        "tlscafile=DIR%2Fca.pem&tlsCertificateKeyFile=DIR/encrypted.pem"
            + "&tlsCertificateKeyFilePassword=hunter2"
      })
  void aUriAsMongoshOrAtlasWritesItWorks(String options) {
    Web2Plane plane = open("authSource=admin&" + options, EngineFixtures.namespace());

    sync(plane, perHour(1));

    assertThat(plane.revisions().current().number()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          appName=x                                                | add authSource=admin
          tls=true                                                 | add tlsCAFile=FILE
          tls=true&tlsAllowInvalidCertificates=true                | always verifies
          tls=true&tlsCAFile=DIR/ca.pem                            | tlsCertificateKeyFile=FILE
          tlsCAFile=DIR/missing.pem                                | missing.pem, cannot be read
          tlsCAFile=DIR/plain.key                                  | holds no certificate
          tlsCertificateKeyFile=DIR/pkcs1.pem                      | openssl pkcs8 -topk8
          tlsCertificateKeyFile=DIR/encrypted.pem                  | tlsCertificateKeyFilePassword
          wtimeoutMS=soon                                          | option wtimeoutMS
          """)
  void aUriThatCannotWorkSaysWhatToChange(String options, String advice) {
    assertThatThrownBy(open(options, "default").revisions()::current)
        .hasMessageContaining(advice)
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @CsvSource({"wtimeoutMS=5000, majority", "journal=true, majority", "w=1, 1"})
  void readsAndWritesAskForAMajorityUnlessTheUriSetsW(String option, String expected) {
    MongoDatabase profiled = root.getDatabase(database);
    profiled.runCommand(new Document("profile", 2));

    sync(open("authSource=admin&" + option, EngineFixtures.namespace()), perHour(1));

    var commands =
        profiled
            .getCollection("system.profile")
            .find()
            .map(op -> op.get("command", new Document()));
    assertThat(commands)
        .filteredOn(command -> command.containsKey("insert"))
        .map(command -> String.valueOf(command.get("writeConcern", new Document()).get("w")))
        .containsExactly(expected);
    assertThat(commands.first().get("readConcern", new Document()).get("level"))
        .isEqualTo(expected.equals("majority") ? "majority" : null);
  }

  @Test
  void aDefaultCollationNeitherHidesDocumentsNorMixesNamespaces() {
    createCollectionsThatIgnoreCaseAndPunctuation();
    String namespace = EngineFixtures.namespace();
    Web2Plane plane = open("authSource=admin", namespace);
    LongStream.rangeClosed(1, 11).forEach(limit -> sync(plane, perHour(limit)));
    applyAction(plane, Action.pause());

    assertThat(plane.revisions().history(3)).map(Revision::number).containsExactly(11L, 10L, 9L);
    assertThat(incidentsInMongo(namespace).pause()).isPresent();
    Web2Plane upperCase = open("authSource=admin", namespace.toUpperCase(Locale.ROOT));
    assertThat(upperCase.revisions().current()).isEqualTo(Revision.NONE);
    assertThatThrownBy(() -> upperCase.revisions().get(1))
        .satisfies(failure(Kind.BAD_INPUT, "no_such_revision"));
    assertThatThrownBy(() -> sync(upperCase, perHour(1)))
        .satisfies(failure(Kind.FAILED, "refused"))
        .hasMessageContainingAll("collation", "Nothing changed");
  }

  @Test
  void simultaneousBlocksOfUsersWhomACollationConfusesAreBothSaved() {
    createCollectionsThatIgnoreCaseAndPunctuation();
    String namespace = EngineFixtures.namespace();
    Instant now = Instant.now();
    try (RedisLink redis = new RedisLink(SharedServers.redisUri(), EngineFixtures.TIMEOUT)) {
      for (String subject : List.of("user:ana", "user:ANA")) {
        String json = StoredIncidents.document(namespace, subject, true, now).toJson();
        redis.write(
            session ->
                session
                    .commands()
                    .hset(new Keys(namespace).incidents(), "latest:" + subject, json));
      }
    }

    assertThat(open("authSource=admin", namespace).incidents().restore().warning()).isEmpty();

    assertThat(incidentsInMongo(namespace).blocks()).hasSize(2);
  }

  @Test
  void aSyncAndABlockExamineAFewDocumentsHoweverLongTheHistory() {
    String namespace = EngineFixtures.namespace();
    Web2Plane plane = open("authSource=admin", namespace);
    for (int i = 1; i <= 40; i++) {
      sync(plane, perHour(i));
      applyAction(plane, Action.block(Subject.user("user " + i), null));
    }
    MongoDatabase profiled = root.getDatabase(database);
    profiled.runCommand(new Document("profile", 2));

    sync(plane, perHour(99));
    applyAction(plane, Action.block(Subject.user("mallory"), null));

    assertThat(profiled.getCollection("system.profile").find().into(new ArrayList<>()))
        .isNotEmpty()
        .map(op -> op.get("docsExamined", 0))
        .allMatch(examined -> examined <= 2);
  }

  private void createCollectionsThatIgnoreCaseAndPunctuation() {
    Collation loose =
        Collation.builder()
            .locale("en")
            .collationStrength(CollationStrength.PRIMARY)
            .collationAlternate(CollationAlternate.SHIFTED)
            .numericOrdering(true)
            .build();
    for (String name : List.of("ratectl_revisions", "ratectl_incidents")) {
      root.getDatabase(database)
          .createCollection(name, new CreateCollectionOptions().collation(loose));
    }
  }

  private IncidentState incidentsInMongo(String namespace) {
    try (RedisLink redis = new RedisLink(SharedServers.redisUri(), EngineFixtures.TIMEOUT)) {
      redis.write(session -> session.commands().del(new Keys(namespace).incidents()));
    }
    return open("authSource=admin", namespace).incidents().state();
  }

  private Web2Plane open(String options, String namespace) {
    String uri =
        "mongodb://root:hunter2@127.0.0.1:%s/%s?%s"
            .formatted(mongod.port(), database, inFolder(options));
    Web2Plane plane =
        Web2Plane.open(EngineFixtures.settings(SharedServers.redisUri(), uri, namespace));
    opened.add(plane);
    return plane;
  }

  private static void openssl(String arguments) {
    InstalledRedis.run(List.of(inFolder("openssl " + arguments).split(" ")));
  }

  private static String inFolder(String text) {
    return text.replace("DIR", folder.toString());
  }
}
