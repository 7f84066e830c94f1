package dev.ratectl.rules.file;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of a document, with its line, or 0 where there is no file. */
sealed interface Node {
  int line();

  /** A value as it was written, so that 010 and "10" are both ten. An explicit null has no text. */
  record Scalar(int line, @Nullable String text) implements Node {}

  record Sequence(int line, List<Node> items) implements Node {}

  /**
   * Entries in their order, repeated keys included.
   *
   * @param merged what YAML's {@code <<} brings in, for the keys that the entries lack
   */
  record Mapping(int line, List<Entry> entries, List<Entry> merged) implements Node {}

  record Entry(int line, String key, Node value) {}
}
