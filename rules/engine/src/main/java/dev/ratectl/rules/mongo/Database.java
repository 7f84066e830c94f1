package dev.ratectl.rules.mongo;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.ReadPreference;
import com.mongodb.WriteConcern;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.connection.ServerDescription;
import dev.ratectl.rules.RulesException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.bson.Document;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.domain.Sort;
import org.springframework.data.mongodb.core.MongoTemplate;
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
    ConnectionString address = parse(uri);
    long millis = Math.min(timeout.toMillis(), Integer.MAX_VALUE);
    client =
        MongoClients.create(
            MongoClientSettings.builder()
                .writeConcern(WriteConcern.MAJORITY)
                .applyToClusterSettings(c -> c.serverSelectionTimeout(millis, MILLISECONDS))
                .applyToSocketSettings(
                    s -> s.connectTimeout(millis, MILLISECONDS).readTimeout(millis, MILLISECONDS))
                .applyConnectionString(address)
                // A secondary may not have the newest revision yet.
                .readPreference(ReadPreference.primary())
                .build());
    template = new MongoTemplate(client, requireNonNullElse(address.getDatabase(), "ratectl"));
  }

  /** Returns a document's id. The ids of one namespace sort by their key. */
  public static String id(String namespace, String key) {
    return namespace + ":" + key;
  }

  /** Inserts a document. Returns false, and changes nothing, if one with that id already exists. */
  public boolean insert(String collection, Document document) {
    try {
      template.insert(document, collection);
      return true;
    } catch (DuplicateKeyException duplicate) {
      return false;
    }
  }

  public Optional<Document> find(String collection, String id) {
    return Optional.ofNullable(template.findById(id, Document.class, collection));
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

  void close() {
    client.close();
  }

  private static ConnectionString parse(String uri) {
    try {
      ConnectionString address = new ConnectionString(uri);
      WriteConcern concern = address.getWriteConcern();
      if (concern != null && !concern.isAcknowledged()) {
        throw RulesException.badInput(
            "The MongoDB URI has w=0, which hides whether a change was made. Remove it.");
      }
      return address;
    } catch (IllegalArgumentException e) {
      // Do not pass on the exception: its message may contain part of the password.
      throw MongoUriSyntax.malformed();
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
    return new Query(Criteria.where(ID).gt(low).lt(high));
  }
}
