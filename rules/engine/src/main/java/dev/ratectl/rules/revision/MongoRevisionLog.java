package dev.ratectl.rules.revision;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.mongo.Database;
import dev.ratectl.rules.mongo.MongoLink;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.bson.Document;

/** Stores the revisions of a namespace in MongoDB. */
final class MongoRevisionLog {
  static final String STORE_NAME = "MongoDB";

  private static final String COLLECTION = "ratectl_revisions";

  private final MongoLink mongo;
  private final String namespace;

  MongoRevisionLog(MongoLink mongo, String namespace) {
    this.mongo = mongo;
    this.namespace = namespace;
  }

  boolean isConfigured() {
    return mongo.isSet();
  }

  List<StoredRevision> findBelow(long number, int limit) {
    return mongo
        .read(database -> database.below(COLLECTION, namespace, key(number), limit))
        .stream()
        .map(MongoRevisionLog::read)
        .toList();
  }

  /** Like {@link #findBelow}, but leaves each revision's rules empty. */
  List<StoredRevision> findHeadersBelow(long number, int limit) {
    return mongo
        .read(database -> database.below(COLLECTION, namespace, key(number), limit, "rules"))
        .stream()
        .map(MongoRevisionLog::read)
        .toList();
  }

  RevisionStamp newestStamp() {
    return findHeadersBelow(Long.MAX_VALUE, 1).stream()
        .map(stored -> new RevisionStamp(stored.number(), stored.time()))
        .findFirst()
        .orElse(RevisionStamp.of(Revision.NONE));
  }

  Optional<StoredRevision> find(long number) {
    return mongo
        .read(database -> database.find(COLLECTION, id(number)))
        .map(MongoRevisionLog::read);
  }

  /** Returns false if another writer has taken the number. */
  boolean insert(StoredRevision revision) {
    Document document =
        new Document("_id", id(revision.number()))
            .append("format", StoredRevision.FORMAT)
            .append("namespace", namespace)
            .append("number", revision.number())
            .append("author", revision.author())
            .append("time", Date.from(revision.time()))
            .append("reason", revision.reason())
            .append("rules", revision.rules());
    return mongo.write(database -> database.insert(COLLECTION, document));
  }

  /** Returns the highest number that is taken, even by a revision that may yet be rolled back. */
  long highestNumber() {
    return mongo
        .read(database -> database.lastUncommittedId(COLLECTION, namespace))
        .map(id -> id.substring(id.indexOf(':') + 1))
        .filter(key -> key.matches("[0-9]{12}"))
        .map(Long::parseLong)
        .orElse(0L);
  }

  private String id(long number) {
    return Database.id(namespace, key(number));
  }

  /** Pads with zeros, so that the keys sort in numeric order. */
  private static String key(long number) {
    return String.format(Locale.ROOT, "%012d", Math.min(number, 999_999_999_999L));
  }

  private static StoredRevision read(Document document) {
    if (document.get("format") instanceof Number format) {
      StoredRevision.checkFormat(format.longValue(), STORE_NAME);
    }
    if (document.get("number") instanceof Number number
        && document.get("time") instanceof Date time) {
      return new StoredRevision(
          number.longValue(),
          Objects.toString(document.get("rules"), ""),
          Objects.toString(document.get("author"), ""),
          time.toInstant(),
          document.get("reason") instanceof String reason ? reason : null);
    }
    throw RulesException.failed(
        "damaged",
        ("The document %s in the MongoDB collection %s is not a valid revision. Restore"
                + " or remove it.")
            .formatted(document.get("_id"), COLLECTION));
  }
}
