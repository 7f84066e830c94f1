package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.ListedBlocks;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.RequestValues;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A catalogue with the entries of its lists, ready for look-ups. It is immutable. */
public final class LoadedBlockLists implements ListedBlocks {
  static final LoadedBlockLists NONE =
      new LoadedBlockLists(BlockListCatalogue.NONE, Map.of(), null);

  private final BlockListCatalogue catalogue;
  private final Map<String, BlockListEntries> entries;
  private final @Nullable RulesException failure;
  private final HeaderIndex headers;

  /** Without the single blocks of headers, which no address or user needs to be looked up in. */
  private final List<BlockList> namedLists;

  public LoadedBlockLists(
      BlockListCatalogue catalogue,
      Map<String, BlockListEntries> entries,
      @Nullable RulesException failure) {
    this.catalogue = catalogue;
    this.entries = Map.copyOf(entries);
    this.failure = failure;
    headers = new HeaderIndex(catalogue.lists(), entries);
    namedLists = catalogue.lists().stream().filter(list -> !list.isSingleBlock()).toList();
  }

  public BlockListCatalogue catalogue() {
    return catalogue;
  }

  /**
   * Returns the entries by the name of their list. A list that could not be read has its earlier
   * entries, or none.
   */
  public Map<String, BlockListEntries> entries() {
    return entries;
  }

  /** Returns why a list could not be read, or null if all were. */
  public @Nullable RulesException failure() {
    return failure;
  }

  @Override
  public boolean hasHeaders() {
    return !headers.isEmpty();
  }

  @Override
  public List<Incident> onHeaders(RequestValues values, Instant now) {
    return headers.blocksOn(values, now);
  }

  @Override
  public boolean isEmpty() {
    return entries.isEmpty();
  }

  @Override
  public List<Incident> covering(Subject subject, Instant now) {
    if (subject instanceof Subject.Header header) {
      return headers.blocksOn(header.id(), now);
    }
    List<Incident> blocks = new ArrayList<>(0);
    for (BlockList list : namedLists) {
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
