package dev.ratectl.rules.mongo;

import com.mongodb.ErrorCategory;
import com.mongodb.MongoBulkWriteException;
import com.mongodb.ReadConcern;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.model.InsertManyOptions;
import com.mongodb.connection.ServerDescription;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.bson.Document;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;
import org.springframework.data.mongodb.core.MongoTemplate;
import org.springframework.data.mongodb.core.query.Collation;
import org.springframework.data.mongodb.core.query.Criteria;
import org.springframework.data.mongodb.core.query.Query;

/**
 * The MongoDB queries that the engine makes. They block, so run them through {@link MongoLink}.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class Database {
  private static final String ID = "_id";

  private final MongoClient client;
  private final MongoTemplate template;

  Database(String uri, Duration timeout) {
    MongoAddress address = new MongoAddress(uri);
    client = MongoClients.create(address.settings(timeout));
    template = new MongoTemplate(client, address.database());
  }

  /** Returns a document's id. The ids of one namespace sort by their key. */
  public static String id(String namespace, String key) {
    return namespace + ":" + key;
  }

  /** Inserts a document. Returns false, and changes nothing, if one with that id already exists. */
  public boolean insert(String collection, Document document) {
    return insertUnlessTaken(collection, List.of(document)).isEmpty();
  }

  /**
   * Inserts those of the documents that do not exist yet. Returns any that cannot be inserted,
   * because the collection's collation takes their id for that of another document.
   */
  public List<Document> insertMissing(String collection, List<Document> documents) {
    List<Document> taken = insertUnlessTaken(collection, documents);
    if (taken.isEmpty()) {
      return taken;
    }
    Query query = exactly(Criteria.where(ID).in(taken.stream().map(d -> d.get(ID)).toList()));
    Set<Object> existing =
        template.find(uncommitted(query), Document.class, collection).stream()
            .map(document -> document.get(ID))
            .collect(Collectors.toSet());
    return taken.stream().filter(document -> !existing.contains(document.get(ID))).toList();
  }

  public Optional<Document> find(String collection, String id) {
    return Optional.ofNullable(
        template.findOne(exactly(Criteria.where(ID).is(id)), Document.class, collection));
  }

  /** Returns a namespace's highest id, even if a majority has not yet confirmed its document. */
  public Optional<String> lastUncommittedId(String collection, String namespace) {
    Query query = uncommitted(within(namespace)).with(Sort.by(Sort.Direction.DESC, ID)).limit(1);
    query.fields().include(ID);
    return template.find(query, Document.class, collection).stream()
        .map(document -> document.getString(ID))
        .findFirst();
  }

  /** Returns up to the given number of a namespace's documents after this id, lowest first. */
  public List<Document> after(String collection, String namespace, String id, int limit) {
    Query query = between(id, namespace + ";").with(Sort.by(ID)).limit(limit);
    return template.find(query, Document.class, collection);
  }

  /**
   * Returns up to the given number of documents whose keys are below this one, highest first,
   * without the named fields.
   */
  public List<Document> below(
      String collection, String namespace, String key, int limit, String... excludedFields) {
    Query query =
        between(id(namespace, ""), id(namespace, key))
            .with(Sort.by(Sort.Direction.DESC, ID))
            .limit(limit);
    query.fields().exclude(excludedFields);
    return template.find(query, Document.class, collection);
  }

  /**
   * Returns up to the given number of the documents between two ids, highest first.
   *
   * @param matching selects by the value of a field
   */
  public List<Document> newestBetween(
      String collection, String low, String high, Document matching, int limit) {
    Query query = between(low, high).with(Sort.by(Sort.Direction.DESC, ID)).limit(limit);
    matching.forEach((field, condition) -> query.addCriteria(Criteria.where(field).is(condition)));
    return template.find(query, Document.class, collection);
  }

  /** Returns the id that lies this many documents below a key, or empty if there are fewer. */
  public Optional<String> idBelow(String collection, String namespace, String key, int distance) {
    Query query =
        between(id(namespace, ""), id(namespace, key))
            .with(Sort.by(Sort.Direction.DESC, ID))
            .skip(distance)
            .limit(1);
    query.fields().include(ID);
    return template.find(query, Document.class, collection).stream()
        .map(document -> document.getString(ID))
        .findFirst();
  }

  public List<Document> all(String collection, String namespace) {
    return template.find(within(namespace), Document.class, collection);
  }

  public long count(String collection, String namespace) {
    return template.count(within(namespace), collection);
  }

  /** Returns the first documents of any collection, each as relaxed extended JSON. */
  public List<String> json(String collection, int limit) {
    return template.find(new Query().limit(limit), Document.class, collection).stream()
        .map(Document::toJson)
        .toList();
  }

  public String version() {
    return "MongoDB " + template.executeCommand(new Document("buildInfo", 1)).get("version");
  }

  @Nullable Throwable failureIfAllServersDown() {
    Throwable reason = null;
    for (ServerDescription server : client.getClusterDescription().getServerDescriptions()) {
      reason = server.getException();
      if (reason == null) {
        break;
      }
    }
    return reason;
  }

  /** Returns whether members of a replica set answer, but none of them is the primary. */
  boolean lacksPrimary() {
    List<ServerDescription> servers = client.getClusterDescription().getServerDescriptions();
    return servers.stream().anyMatch(ServerDescription::isReplicaSetMember)
        && servers.stream().noneMatch(ServerDescription::isPrimary);
  }

  void close() {
    client.close();
  }

  /** Returns the documents that were not inserted, because their id is taken. */
  private List<Document> insertUnlessTaken(String collection, List<Document> documents) {
    try {
      template
          .getCollection(collection)
          .insertMany(documents, new InsertManyOptions().ordered(false));
      return List.of();
    } catch (MongoBulkWriteException e) {
      // Without the write concern, even a document that already exists may be rolled back.
      if (e.getWriteConcernError() != null
          || e.getWriteErrors().stream()
              .anyMatch(error -> error.getCategory() != ErrorCategory.DUPLICATE_KEY)) {
        throw e;
      }
      return e.getWriteErrors().stream().map(error -> documents.get(error.getIndex())).toList();
    }
  }

  /**
   * Selects a namespace by id range. The semicolon follows the colon in ASCII, and a namespace
   * contains neither.
   */
  private static Query within(String namespace) {
    return between(namespace + ":", namespace + ";");
  }

  private static Query between(String low, String high) {
    return exactly(Criteria.where(ID).gt(low).lt(high));
  }

  /** Compares ids byte by byte. A collection's default collation may ignore case or punctuation. */
  private static Query exactly(Criteria criteria) {
    return new Query(criteria).collation(Collation.simple());
  }

  private static Query uncommitted(Query query) {
    return query.withReadConcern(ReadConcern.LOCAL);
  }
}
