package dev.ratectl.rules.incident;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.mongo.Database;
import dev.ratectl.rules.mongo.MongoLink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.bson.Document;

/**
 * Stores every incident of a namespace in MongoDB, in the order of their ranks. Its queries use a
 * shorter timeout, because Redis can serve as a fallback.
 */
final class MongoIncidentLog {
  private static final String COLLECTION = "ratectl_incidents";
  private static final int DOCUMENTS_PER_CALL = 5_000;

  private final MongoLink mongo;
  private final String namespace;

  MongoIncidentLog(MongoLink mongo, String namespace) {
    this.mongo = mongo;
    this.namespace = namespace;
  }

  boolean isConfigured() {
    return mongo.isSet();
  }

  List<Incident> all() {
    return above("");
  }

  /** Returns the incidents whose rank is at least that of this one. */
  List<Incident> since(Incident first) {
    return above(first.rank());
  }

  /** Inserts the incidents. Recording the same incident twice leaves one document. */
  void record(Collection<Incident> incidents) {
    for (List<Incident> batch : ListPartitions.of(List.copyOf(incidents), DOCUMENTS_PER_CALL)) {
      List<Document> documents = batch.stream().map(this::toDocument).toList();
      List<Document> clashing = insert(documents);
      if (!clashing.isEmpty()) {
        // No query depends on the end of an id, so a suffix can tell these from their lookalikes.
        for (Document document : clashing) {
          String id = document.getString("_id");
          document.put("_id", id + ":" + UUID.nameUUIDFromBytes(id.getBytes(UTF_8)));
        }
        var unused = insert(clashing);
      }
    }
  }

  private List<Document> insert(List<Document> documents) {
    return mongo.attempt(database -> database.insertMissing(COLLECTION, documents));
  }

  private List<Incident> above(String key) {
    List<Incident> incidents = new ArrayList<>();
    String last = Database.id(namespace, key);
    while (true) {
      String after = last;
      List<Document> page =
          mongo.attempt(
              database -> database.after(COLLECTION, namespace, after, DOCUMENTS_PER_CALL));
      page.forEach(document -> IncidentCodec.fromDocument(document).ifPresent(incidents::add));
      if (page.size() < DOCUMENTS_PER_CALL) {
        return incidents;
      }
      last = page.get(page.size() - 1).getString("_id");
    }
  }

  private Document toDocument(Incident incident) {
    return IncidentCodec.toDocument(incident)
        .append("_id", Database.id(namespace, IncidentCodec.id(incident)))
        .append("namespace", namespace);
  }
}
