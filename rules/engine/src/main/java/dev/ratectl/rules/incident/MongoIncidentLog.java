package dev.ratectl.rules.incident;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.incident.IncidentHistory.Excerpt;
import dev.ratectl.rules.mongo.Database;
import dev.ratectl.rules.mongo.MongoLink;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.bson.Document;

/**
 * Stores every incident of a namespace in MongoDB, in the order of their ranks. Its queries use a
 * shorter timeout, because Redis can serve as a fallback.
 */
final class MongoIncidentLog {
  private static final String COLLECTION = "ratectl_incidents";
  private static final int DOCUMENTS_PER_CALL = 5_000;

  /** A key starts with a digit, and the colon follows the digits in ASCII. */
  private static final String AFTER_EVERY_KEY = ":";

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

  /**
   * Returns either the pauses and resumes or the other incidents since a time, newest first. A
   * sequence is never lower than its incident's time, so none is missed, but a few may be older.
   */
  Excerpt newestSince(Instant time, boolean pauses, int limit) {
    List<Document> found =
        newestBetween(
            Database.id(namespace, keyAt(time)),
            Database.id(namespace, AFTER_EVERY_KEY),
            pauses,
            limit + 1);
    return new Excerpt(
        decode(found.subList(0, Math.min(limit, found.size()))), found.size() <= limit);
  }

  /**
   * Returns the last pauses and resumes before a time, newest first. No index leads to them, so it
   * searches only the given number of incidents.
   */
  List<Incident> pausesBefore(Instant time, int searched, int limit) {
    Optional<String> floor =
        mongo.attempt(database -> database.idBelow(COLLECTION, namespace, keyAt(time), searched));
    List<Document> found =
        newestBetween(
            floor.orElse(Database.id(namespace, "")),
            Database.id(namespace, keyAt(time)),
            true,
            limit);
    return decode(found);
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
      incidents.addAll(decode(page));
      if (page.size() < DOCUMENTS_PER_CALL) {
        return incidents;
      }
      last = page.get(page.size() - 1).getString("_id");
    }
  }

  private List<Document> newestBetween(String low, String high, boolean pauses, int limit) {
    String everyone = IncidentCodec.formatSubject(new Subject.Everyone());
    Document matching = new Document("subject", new Document(pauses ? "$eq" : "$ne", everyone));
    return mongo.attempt(
        database -> database.newestBetween(COLLECTION, low, high, matching, limit));
  }

  private static List<Incident> decode(List<Document> documents) {
    return documents.stream().flatMap(one -> IncidentCodec.fromDocument(one).stream()).toList();
  }

  /** Returns a key that sorts just below the rank of any incident of this time. */
  private static String keyAt(Instant time) {
    return String.format(Locale.ROOT, "%015d", Math.max(0, time.toEpochMilli()));
  }

  private Document toDocument(Incident incident) {
    return IncidentCodec.toDocument(incident)
        .append("_id", Database.id(namespace, IncidentCodec.id(incident)))
        .append("namespace", namespace);
  }
}
