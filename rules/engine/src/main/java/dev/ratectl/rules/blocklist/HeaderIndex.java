package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.RequestValues;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The blocked header values of all lists. A request costs one look-up for each header name that has
 * a block, and a hash only if it has that header. It is immutable.
 */
final class HeaderIndex {
  private final Map<String, List<BlockList>> listsByValue = new HashMap<>();
  private final Map<String, Instant> lastEndByName = new HashMap<>();

  HeaderIndex(List<BlockList> lists, Map<String, BlockListEntries> entries) {
    for (BlockList list : lists) {
      BlockListEntries listed = entries.get(list.name());
      Instant end = list.until() == null ? Instant.MAX : list.until();
      for (Subject.Header header : listed == null ? Set.<Subject.Header>of() : listed.headers()) {
        listsByValue.computeIfAbsent(header.id(), id -> new ArrayList<>(1)).add(list);
        lastEndByName.merge(header.name(), end, (one, other) -> one.isAfter(other) ? one : other);
      }
    }
  }

  boolean isEmpty() {
    return lastEndByName.isEmpty();
  }

  List<Incident> blocksOn(RequestValues headers, Instant now) {
    List<Incident> blocks = new ArrayList<>(0);
    lastEndByName.forEach(
        (name, end) -> {
          if (now.isBefore(end)) {
            for (String value : readings(headers.get(name))) {
              blocks.addAll(blocksOn(Caller.header(name, value).id(), now));
            }
          }
        });
    return blocks;
  }

  List<Incident> blocksOn(String id, Instant now) {
    List<BlockList> lists = listsByValue.get(id);
    return lists == null
        ? List.of()
        : lists.stream()
            .filter(list -> list.holdsAt(now))
            .map(list -> list.blockOn(new Subject.Header(id)))
            .toList();
  }

  /**
   * Returns every value that the application might read. It may take any line of a repeated header,
   * or any part of one line, since proxies join repeated lines with commas.
   */
  private static Iterable<String> readings(List<String> lines) {
    if (lines.isEmpty() || (lines.size() == 1 && lines.get(0).indexOf(',') < 0)) {
      return lines;
    }
    Set<String> values = new LinkedHashSet<>(lines);
    lines.forEach(line -> values.addAll(List.of(line.split(",", -1))));
    return values;
  }
}
