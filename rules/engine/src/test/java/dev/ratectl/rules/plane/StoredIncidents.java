package dev.ratectl.rules.plane;

import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.bson.Document;

/** Writes incidents as 1.0.0 stores them, so that a test can choose their times. */
final class StoredIncidents {
  private StoredIncidents() {}

  /** A pause or a permanent block if it is active, and otherwise the incident that lifts one. */
  static Document document(String namespace, String subject, boolean active, Instant time) {
    String rank = "%015d%d999999999999999".formatted(time.toEpochMilli(), active ? 1 : 0);
    return new Document("rank", rank)
        .append("format", 1)
        .append("subject", subject)
        .append("active", active)
        .append("until", null)
        .append("sequence", time.toEpochMilli())
        .append("author", "bo")
        .append("time", Date.from(time))
        .append("reason", null)
        .append("_id", namespace + ":" + rank + ":" + subject)
        .append("namespace", namespace);
  }

  /** Adds the incidents to both stores, oldest first. */
  static void write(TestStores stores, List<Document> incidents) {
    Map<String, String> fields = new HashMap<>();
    incidents.forEach(one -> fields.put("latest:" + one.get("subject"), one.toJson()));
    fields.put("merged", "1");
    fields.put("stamp", UUID.randomUUID().toString());
    stores.inMongo("ratectl_incidents", log -> log.insertMany(incidents));
    stores.redis.write(session -> session.commands().hset(stores.keys.incidents(), fields));
  }
}
