package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.mongo.Database;
import dev.ratectl.rules.mongo.MongoLink;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.bson.Document;

/** Stores every catalogue of a namespace in MongoDB, and each distinct set of entries once. */
final class MongoBlockListLog {
  private static final String ENTRIES = "ratectl_block_list_entries";
  private static final String CATALOGUES = "ratectl_block_lists";
  private static final long END = 999_999_999_999L;
  private static final int DOCUMENTS_PER_CALL = 200;

  /** A catalogue and its place in the log. The places have no gaps, and 0 is before the first. */
  record Committed(long number, BlockListCatalogue catalogue) {}

  /** The user's role leaves out these collections, as one that was written for 1.0.0 may. */
  static final class NotPermitted extends RulesException {
    NotPermitted(String address, RulesException cause) {
      super(
          Kind.FAILED,
          "refused",
          "MongoDB at %s does not let this user use block lists. For those, grant it find and insert on the collections %s and %s."
              .formatted(address, CATALOGUES, ENTRIES),
          cause);
    }
  }

  private final MongoLink mongo;
  private final String namespace;

  MongoBlockListLog(MongoLink mongo, String namespace) {
    this.mongo = mongo;
    this.namespace = namespace;
  }

  /** A deployment that uses no lists needs no permission for them, and no warning about it. */
  static boolean matters(RulesException failure, BlockListCatalogue known) {
    return !(failure instanceof NotPermitted && known.lists().isEmpty());
  }

  boolean isConfigured() {
    return mongo.isSet();
  }

  Committed newest() {
    return call(() -> mongo.read(this::newestIn));
  }

  /** Like {@link #newest}, with the shorter timeout of a read for which Redis can stand in. */
  Committed attemptNewest() {
    return call(() -> mongo.attempt(this::newestIn));
  }

  /** Reads from both collections, and fails if that is refused. */
  void probe() {
    for (String collection : List.of(CATALOGUES, ENTRIES)) {
      var unused = find(collection, key(0));
    }
  }

  /** Returns the changes from this time on, oldest first. */
  List<BlockListChange> changesSince(Instant since) {
    Deque<BlockListCatalogue> oldestFirst = new ArrayDeque<>();
    for (long end = END; end > 1; ) {
      long before = end;
      List<Committed> page =
          call(() -> mongo.read(database -> below(database, before, DOCUMENTS_PER_CALL)));
      end = 0;
      for (Committed committed : page) {
        oldestFirst.addFirst(committed.catalogue());
        end = committed.catalogue().predates(since) ? 0 : committed.number();
      }
    }
    return oldestFirst.stream()
        .flatMap(catalogue -> catalogue.changes().stream())
        .filter(change -> !change.time().isBefore(since))
        .distinct()
        .toList();
  }

  /** Returns empty if the entries are missing or damaged. */
  Optional<String> entries(BlockList list) {
    return find(ENTRIES, list.digest())
        .map(document -> String.valueOf(document.get("entries")))
        .filter(text -> BlockListEntries.digestOf(text).equals(list.digest()));
  }

  /** Stores entries, which have no effect until a catalogue names them. It is safe to repeat. */
  void store(BlockListEntries entries) {
    Document document = document(entries.digest()).append("entries", entries.text());
    if (!call(() -> mongo.read(database -> database.insertMissing(ENTRIES, List.of(document))))
        .isEmpty()) {
      throw RulesException.failed(
          "refused",
          "MongoDB takes this namespace for another one, because the default collation of "
              + ENTRIES
              + " ignores how their names differ. Create the collection without a collation.");
    }
  }

  /** Returns false if another writer has committed since {@code previous}. */
  boolean commit(Committed previous, BlockListCatalogue catalogue) {
    long number = previous.number() + 1;
    Document document =
        document(key(number)).append("number", number).append("catalogue", catalogue.toJson());
    return call(() -> mongo.write(database -> database.insert(CATALOGUES, document)));
  }

  private Optional<Document> find(String collection, String key) {
    return call(
        () -> mongo.attempt(database -> database.find(collection, Database.id(namespace, key))));
  }

  private <T> T call(Supplier<T> request) {
    try {
      return request.get();
    } catch (RulesException e) {
      throw MongoLink.lacksPrivilege(e) ? new NotPermitted(mongo.address(), e) : e;
    }
  }

  private Committed newestIn(Database database) {
    return below(database, END, 1).stream()
        .findFirst()
        .orElse(new Committed(0, BlockListCatalogue.NONE));
  }

  private List<Committed> below(Database database, long number, int limit) {
    return database.below(CATALOGUES, namespace, key(number), limit).stream()
        .map(MongoBlockListLog::read)
        .toList();
  }

  private Document document(String key) {
    return new Document("_id", Database.id(namespace, key))
        .append("format", BlockListCatalogue.FORMAT)
        .append("namespace", namespace);
  }

  /** Pads with zeros, so that the keys sort in numeric order. */
  private static String key(long number) {
    return String.format(Locale.ROOT, "%012d", number);
  }

  private static Committed read(Document document) {
    Optional<BlockListCatalogue> catalogue =
        BlockListCatalogue.fromJson(String.valueOf(document.get("catalogue")), "MongoDB");
    if (catalogue.isPresent() && document.get("number") instanceof Number number) {
      return new Committed(number.longValue(), catalogue.get());
    }
    throw RulesException.failed(
        "damaged",
        "The document %s in the MongoDB collection %s is damaged. Restore or remove it."
            .formatted(document.get("_id"), CATALOGUES));
  }
}
