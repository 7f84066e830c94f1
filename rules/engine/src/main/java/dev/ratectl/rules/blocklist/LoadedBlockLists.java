package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.ListedBlocks;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue with the entries of its lists, ready for look-ups. It is immutable.
 *
 * @param entries by the name of their list. A list that could not be read has its earlier entries,
 *     or none
 * @param failure why a list could not be read, or null if all were
 */
public record LoadedBlockLists(
    BlockListCatalogue catalogue,
    Map<String, BlockListEntries> entries,
    @Nullable RulesException failure)
    implements ListedBlocks {
  static final LoadedBlockLists NONE =
      new LoadedBlockLists(BlockListCatalogue.NONE, Map.of(), null);

  public LoadedBlockLists {
    entries = Map.copyOf(entries);
  }

  @Override
  public boolean isEmpty() {
    return entries.isEmpty();
  }

  @Override
  public List<Incident> covering(Subject subject, Instant now) {
    List<Incident> blocks = new ArrayList<>(0);
    for (BlockList list : catalogue.lists()) {
      BlockListEntries listed = entries.get(list.name());
      if (listed == null || !list.holdsAt(now)) {
        continue;
      }
      if (subject instanceof Subject.Network network) {
        for (Cidr entry : listed.covering(network.block())) {
          blocks.add(list.blockOn(new Subject.Network(entry)));
        }
      } else if (listed.contains(subject)) {
        blocks.add(list.blockOn(subject));
      }
    }
    return blocks;
  }

  /** Returns the entries that are narrower than a network and inside it. It visits every entry. */
  List<Incident> inside(Cidr network, Instant now) {
    List<Incident> blocks = new ArrayList<>();
    for (BlockList list : catalogue.activeAt(now)) {
      Stream.ofNullable(entries.get(list.name()))
          .flatMap(BlockListEntries::networks)
          .filter(entry -> network.covers(entry) && !entry.equals(network))
          .sorted()
          .forEach(entry -> blocks.add(list.blockOn(new Subject.Network(entry))));
    }
    return blocks;
  }
}
