package dev.ratectl.rules.file;

import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A node of a parsed document, with its line number. The line is 0 if there is no file.
 *
 * @hidden
 */
@ApiStatus.Internal
public sealed interface DocumentNode {
  int line();

  /**
   * A value as it was written, so that 010 and "10" both mean ten. An explicit null has no text.
   */
  record Scalar(int line, @Nullable String text) implements DocumentNode {}

  record Sequence(int line, List<DocumentNode> items) implements DocumentNode {}

  /**
   * A mapping's entries in their order, including duplicate keys.
   *
   * @param merged the entries from YAML's merge key {@code <<}, used for keys that the mapping
   *     lacks
   */
  record Mapping(int line, List<Entry> entries, List<Entry> merged) implements DocumentNode {
    /** Returns whether any of these keys is present, in any letter case. */
    public boolean hasAnyKey(List<String> keys) {
      return entries.stream()
          .anyMatch(entry -> keys.stream().anyMatch(entry.key()::equalsIgnoreCase));
    }
  }

  record Entry(int line, String key, DocumentNode value) {}
}
