package dev.ratectl.rules.incident;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.bson.Document;

/**
 * The last changes to the hash of incidents, from which an enforcer learns which fields to read.
 * Each entry names the stamp before and after it. A change by 1.0.0, a very large change or a
 * restored snapshot breaks that chain, and so cannot go unnoticed.
 */
final class IncidentJournal {
  /** The entries are fields of the hash, which are reused in rotation. */
  static final int LENGTH = 256;

  /**
   * One state of the hash.
   *
   * @param stamp differs after each change, and is empty if Redis is
   * @param version the number of journal entries ever written
   */
  record Position(String stamp, long version) {}

  private IncidentJournal() {}

  /** Returns the fields that hold the entries between two positions, oldest first. */
  static List<String> entryFields(Position from, Position to) {
    return to.version() - from.version() > LENGTH
        ? List.of()
        : LongStream.rangeClosed(from.version() + 1, to.version())
            .mapToObj(version -> "journal:" + version % LENGTH)
            .toList();
  }

  /** Returns the fields that the entries wrote, or empty if they leave a gap between the two. */
  static Optional<List<String>> writtenFields(Position from, Position to, List<String> entries) {
    String stamp = from.stamp();
    List<String> written = new ArrayList<>();
    for (String json : entries) {
      Document entry = IncidentCodec.parseJson(json).orElseGet(Document::new);
      if (!stamp.equals(entry.get("from"))) {
        return Optional.empty();
      }
      stamp = String.valueOf(entry.get("to"));
      // Lua writes an empty list as an object.
      if (entry.get("fields") instanceof List<?> fields) {
        fields.forEach(field -> written.add(String.valueOf(field)));
      }
    }
    return stamp.equals(to.stamp()) ? Optional.of(written) : Optional.empty();
  }
}
