package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Every list of a namespace after one change.
 *
 * @param sequence higher than that of the catalogue before; 0 before the first change. It is at
 *     least Redis's time in milliseconds, unless the change was made without MongoDB
 * @param lists sorted by name. One that has ended stays until the next change
 * @param changes how this catalogue differs from the one before, after any earlier changes that
 *     MongoDB may lack
 */
public record BlockListCatalogue(
    long sequence, List<BlockList> lists, List<BlockListChange> changes) {
  static final int FORMAT = 1;
  static final BlockListCatalogue NONE = new BlockListCatalogue(0, List.of(), List.of());

  public BlockListCatalogue {
    lists = lists.stream().sorted(Comparator.comparing(BlockList::name)).toList();
    changes = List.copyOf(changes);
  }

  /** Returns empty if the text is damaged. It fails on a newer format, which must be left alone. */
  public static Optional<BlockListCatalogue> fromJson(String text, String store) {
    try {
      JsonNode json = JsonMapper.shared().readTree(text);
      long format = json.required("format").longValue();
      if (format > FORMAT) {
        throw RulesException.failed(
            "newer_format",
            "%s has block lists in format %s, but this ratectl reads only up to format %s. Upgrade ratectl."
                .formatted(store, format, FORMAT));
      }
      return Optional.of(JsonMapper.shared().treeToValue(json, BlockListCatalogue.class));
    } catch (JacksonException damaged) {
      return Optional.empty();
    }
  }

  public String toJson() {
    ObjectNode fields = JsonMapper.shared().valueToTree(this);
    return fields.objectNode().put("format", FORMAT).setAll(fields).toString();
  }

  public List<BlockList> activeAt(Instant now) {
    return lists.stream().filter(list -> list.holdsAt(now)).toList();
  }

  BlockListCatalogue withoutEnded(Instant now) {
    return new BlockListCatalogue(sequence, activeAt(now), changes);
  }

  boolean predates(Instant time) {
    return Instant.ofEpochMilli(sequence).isBefore(time)
        && changes.stream().allMatch(change -> change.time().isBefore(time));
  }

  /** Returns whichever is newer, and this one if neither is. */
  BlockListCatalogue orNewer(BlockListCatalogue other) {
    return other.supersedes(this) ? other : this;
  }

  boolean supersedes(BlockListCatalogue other) {
    return sequence > other.sequence;
  }
}
