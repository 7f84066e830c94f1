package dev.ratectl.shell.commands.web2.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.ConnectionString;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoCollection;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.bson.BsonDateTime;
import org.bson.Document;
import org.bson.types.ObjectId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiShieldMigrationTest {
  @TempDir Path home;

  @Test
  void anExportIsSyncedAsItIsAndEnforced() {
    Cli cli = RulesCommandsTest.inFreshNamespace(home);
    List<Document> documents =
        List.of(document("ip", "*", 50, true), document("ip", "/api/login", 3, true));
    Cli export = cli.reading(documents.stream().map(Document::toJson).toList().toString());

    export.run("rules sync -").exits(0);
    export.run("rules diff -").exits(0);

    for (int exitCode : new int[] {0, 0, 0, 3}) {
      cli.run("caller check --ip 203.0.113.7 --path /api/login").exits(exitCode);
    }
  }

  @Test
  void aLiveCollectionIsImportedAndDecidesAsApiShieldsPrioritiesSay() {
    Cli cli = RulesCommandsTest.inFreshNamespace(home);
    String name = "raterules-" + UUID.randomUUID();
    ConnectionString uri = new ConnectionString(SharedServers.mongoUri());
    Cli.Run imported;
    try (MongoClient mongo = MongoClients.create(uri)) {
      MongoCollection<Document> collection =
          mongo
              .getDatabase(Objects.requireNonNullElse(uri.getDatabase(), "ratectl"))
              .getCollection(name);
      assertThat(cli.run("rules import --collection", name).exits(1).err()).contains(name);
      collection.insertMany(
          List.of(
              document("ip", "*", 40, true),
              document("user", "*", 30, true),
              document("ip", "/orders", 20, true),
              document("ip", "/orders", 99, true),
              document("user", "/orders", 10, true),
              document("ip", "/cart", 21, true),
              document("user", "/cart", 98, false)));
      imported = cli.run("rules import --collection", name).exits(0);
      collection.drop();
    }
    cli.reading(imported.out()).run("rules sync -").exits(0);

    assertThat(imported.err()).contains("disabled \"ip-orders.2\"");
    assertThat(limit(cli, "--user ann --path /orders")).isEqualTo(10);
    assertThat(limit(cli, "--path /orders")).isEqualTo(20);
    assertThat(limit(cli, "--user ann --path /cart")).isEqualTo(21);
    assertThat(limit(cli, "--user ann --path /orders/7")).isEqualTo(30);
    assertThat(limit(cli, "--path /orders/7")).isEqualTo(40);
  }

  private static int limit(Cli cli, String request) {
    return cli.json("caller check --ip 203.0.113.7 " + request).path("remaining").asInt() + 1;
  }

  /** Builds a rule document as Mongoose saves it. The MongoDB shell writes numbers as doubles. */
  private static Document document(String target, String identifier, double limit, boolean active) {
    return new Document("_id", new ObjectId())
        .append("target", target)
        .append("scope", identifier.equals("*") ? "global" : "endpoint")
        .append("identifier", identifier)
        .append("limit", limit)
        .append("timeWindow", 3600)
        .append("algorithm", "fixed_window")
        .append("active", active)
        .append("createdAt", new BsonDateTime(1_700_000_000_000L))
        .append("__v", 0);
  }
}
