package dev.ratectl.rules.incident;

import dev.ratectl.rules.mongo.Database;
import dev.ratectl.rules.mongo.MongoLink;
import java.util.Collection;
import java.util.List;
import org.bson.Document;

/**
 * Stores every incident of a namespace in MongoDB. Its queries use a shorter timeout, because Redis
 * can serve as a fallback.
 */
final class MongoIncidentLog {
  private static final String COLLECTION = "ratectl_incidents";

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
    return mongo.attempt(database -> database.all(COLLECTION, namespace)).stream()
        .flatMap(document -> IncidentCodec.fromDocument(document).stream())
        .toList();
  }

  long count() {
    return mongo.attempt(database -> database.count(COLLECTION, namespace));
  }

  /** Inserts the incidents. Recording the same incident twice leaves one document. */
  void record(Collection<Incident> incidents) {
    for (Incident incident : incidents) {
      Document document =
          IncidentCodec.toDocument(incident)
              .append("_id", Database.id(namespace, IncidentCodec.id(incident)))
              .append("namespace", namespace);
      mongo.attempt(database -> database.insert(COLLECTION, document));
    }
  }
}
