package dev.ratectl.rules.file;

import dev.ratectl.rules.model.RuleSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a tree from a parser's events. It stops as soon as the document exceeds a size limit. */
final class DocumentTreeBuilder {
  private static final int MAX_DEPTH = 20;
  private static final int MAX_TEXT_LENGTH = 4096;

  /**
   * The maximum number of values in a file, with aliases expanded. A long text counts as several.
   */
  static final long MAX_VALUES = 1_500_000;

  private record AnchoredNode(DocumentNode node, long values) {}

  private record OpenCollection(
      int line,
      boolean isMapping,
      @Nullable String anchor,
      long valuesBefore,
      List<DocumentNode> parts) {}

  private final String source;
  private final long maxValues;
  private final Deque<OpenCollection> open = new ArrayDeque<>();
  private final Map<String, AnchoredNode> anchors = new HashMap<>();
  private final List<DocumentNode> documents = new ArrayList<>();
  private long values;

  DocumentTreeBuilder(String source, long maxValues) {
    this.source = source;
    this.maxValues = maxValues;
  }

  /** Adds a key or a value. Inside a mapping, keys and values alternate. */
  void scalar(int line, @Nullable String text, @Nullable String anchor) {
    int length = text == null ? 0 : text.length();
    if (length > MAX_TEXT_LENGTH) {
      throw error(
          line,
          "a value is longer than " + MAX_TEXT_LENGTH + " characters. Is a closing quote missing?");
    }
    long before = values;
    countValues(line, 1 + length / 32);
    add(new DocumentNode.Scalar(line, text), anchor, before);
  }

  void alias(int line, String anchor) {
    AnchoredNode anchored = anchors.get(anchor);
    if (anchored == null) {
      throw error(line, "an alias has no anchor before it. Quote a value that starts with *.");
    }
    countValues(line, anchored.values());
    add(anchored.node(), null, values);
  }

  void start(int line, boolean isMapping, @Nullable String anchor) {
    if (open.size() == MAX_DEPTH) {
      throw error(line, "nesting is deeper than " + MAX_DEPTH + " levels. Is it the right file?");
    }
    open.push(new OpenCollection(line, isMapping, anchor, values, new ArrayList<>()));
    countValues(line, 1);
  }

  void end() {
    OpenCollection ended = open.pop();
    DocumentNode node =
        ended.isMapping() ? mapping(ended) : new DocumentNode.Sequence(ended.line(), ended.parts());
    add(node, ended.anchor(), ended.valuesBefore());
  }

  List<DocumentNode> documents() {
    return documents;
  }

  InvalidRules error(int line, String message) {
    return new InvalidRules(source, line, message);
  }

  private void countValues(int line, long more) {
    values += more;
    if (values > maxValues) {
      throw error(
          line, "there are over " + maxValues + " values, with aliases expanded. Use fewer.");
    }
  }

  private void add(DocumentNode node, @Nullable String anchor, long valuesBefore) {
    if (anchor != null) {
      anchors.put(anchor, new AnchoredNode(node, values - valuesBefore));
    }
    List<DocumentNode> parts = open.isEmpty() ? documents : open.peek().parts();
    parts.add(node);
    if (node instanceof DocumentNode.Mapping && parts.size() > RuleSet.MAX_RULES) {
      throw error(
          node.line(),
          "there are more than "
              + RuleSet.MAX_RULES
              + " rules. Use path patterns to combine some.");
    }
  }

  private DocumentNode mapping(OpenCollection ended) {
    List<DocumentNode.Entry> entries = new ArrayList<>();
    List<DocumentNode.Entry> merged = new ArrayList<>(0);
    for (int i = 0; i < ended.parts().size(); i += 2) {
      DocumentNode value = ended.parts().get(i + 1);
      if (!(ended.parts().get(i) instanceof DocumentNode.Scalar key)) {
        throw error(
            ended.line(),
            "a key is a list or a mapping. Was a template placeholder left unfilled?");
      }
      if ("<<".equals(key.text())) {
        merge(key.line(), value, merged);
      } else {
        entries.add(new DocumentNode.Entry(key.line(), String.valueOf(key.text()), value));
      }
    }
    // mongoexport's canonical form writes 5 as {"$numberInt": "5"}.
    if (entries.size() == 1 && entries.get(0).key().startsWith("$number")) {
      return entries.get(0).value();
    }
    return new DocumentNode.Mapping(ended.line(), entries, merged);
  }

  private void merge(int line, DocumentNode value, List<DocumentNode.Entry> into) {
    for (DocumentNode part :
        value instanceof DocumentNode.Sequence list ? list.items() : List.of(value)) {
      if (!(part instanceof DocumentNode.Mapping mapping)) {
        throw error(
            line, "the merge key << needs the alias of a mapping, or a list of such aliases.");
      }
      into.addAll(mapping.entries());
      into.addAll(mapping.merged());
    }
  }
}
