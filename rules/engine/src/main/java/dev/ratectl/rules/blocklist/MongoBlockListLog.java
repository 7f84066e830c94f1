package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.mongo.Database;
import dev.ratectl.rules.mongo.MongoLink;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.bson.Document;

/** Stores every catalogue of a namespace in MongoDB, and each distinct set of entries once. */
final class MongoBlockListLog {
  static final String ENTRIES = "ratectl_block_list_entries";
  private static final String CATALOGUES = "ratectl_block_lists";
  private static final long END = 999_999_999_999L;
  private static final int DOCUMENTS_PER_CALL = 200;

  /** A catalogue and its place in the log. The places have no gaps, and 0 is before the first. */
  record Committed(long number, BlockListCatalogue catalogue) {}

  private final MongoLink mongo;
  private final String namespace;

  MongoBlockListLog(MongoLink mongo, String namespace) {
    this.mongo = mongo;
    this.namespace = namespace;
  }

  boolean isConfigured() {
    return mongo.isSet();
  }

  Committed newest() {
    return mongo.read(this::newestIn);
  }

  /** Like {@link #newest}, with the shorter timeout of a read for which Redis can stand in. */
  Committed attemptNewest() {
    return mongo.attempt(this::newestIn);
  }

  /** Returns the changes from this time on, oldest first. */
  List<BlockListChange> changesSince(Instant since) {
    List<BlockListChange> changes = new ArrayList<>();
    for (long end = END; end > 1; ) {
      long before = end;
      List<Committed> page = mongo.read(database -> below(database, before, DOCUMENTS_PER_CALL));
      end = 0;
      for (Committed committed : page) {
        changes.addAll(committed.catalogue().changes());
        // A sequence is never below the time of its change, or of any earlier one.
        end =
            Instant.ofEpochMilli(committed.catalogue().sequence()).isBefore(since)
                ? 0
                : committed.number();
      }
    }
    Collections.reverse(changes);
    return changes.stream().filter(change -> !change.time().isBefore(since)).toList();
  }

  /** Returns empty if the entries are missing or damaged. */
  Optional<String> entries(BlockList list) {
    return mongo
        .attempt(database -> database.find(ENTRIES, Database.id(namespace, list.digest())))
        .map(document -> String.valueOf(document.get("entries")))
        .filter(text -> BlockListEntries.digestOf(text).equals(list.digest()));
  }

  /** Stores entries, which have no effect until a catalogue names them. It is safe to repeat. */
  void store(BlockListEntries entries) {
    Document document = document(entries.digest()).append("entries", entries.text());
    if (!mongo.read(database -> database.insertMissing(ENTRIES, List.of(document))).isEmpty()) {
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
    return mongo.write(database -> database.insert(CATALOGUES, document));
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
