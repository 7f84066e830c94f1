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
final class TreeBuilder {
  private static final int MAX_DEPTH = 20;
  private static final int MAX_TEXT = 4096;

  /**
   * The maximum number of values in a file, with aliases expanded. A long text counts as several.
   */
  static final long MAX_VALUES = 1_500_000;

  private record Anchored(Node node, long values) {}

  private record Open(
      int line, boolean isMapping, @Nullable String anchor, long valuesBefore, List<Node> parts) {}

  private final String source;
  private final long maxValues;
  private final Deque<Open> open = new ArrayDeque<>();
  private final Map<String, Anchored> anchors = new HashMap<>();
  private final List<Node> documents = new ArrayList<>();
  private long values;

  TreeBuilder(String source, long maxValues) {
    this.source = source;
    this.maxValues = maxValues;
  }

  /** Adds a key or a value. Inside a mapping, keys and values alternate. */
  void scalar(int line, @Nullable String text, @Nullable String anchor) {
    int length = text == null ? 0 : text.length();
    if (length > MAX_TEXT) {
      throw refusal(
          line, "a value is longer than " + MAX_TEXT + " characters. Is a closing quote missing?");
    }
    long before = values;
    count(line, 1 + length / 32);
    add(new Node.Scalar(line, text), anchor, before);
  }

  void alias(int line, String anchor) {
    Anchored anchored = anchors.get(anchor);
    if (anchored == null) {
      throw refusal(line, "an alias has no anchor before it. Quote a value that starts with *.");
    }
    count(line, anchored.values());
    add(anchored.node(), null, values);
  }

  void start(int line, boolean isMapping, @Nullable String anchor) {
    if (open.size() == MAX_DEPTH) {
      throw refusal(line, "nesting is deeper than " + MAX_DEPTH + " levels. Is it the right file?");
    }
    open.push(new Open(line, isMapping, anchor, values, new ArrayList<>()));
    count(line, 1);
  }

  void end() {
    Open ended = open.pop();
    Node node = ended.isMapping() ? mapping(ended) : new Node.Sequence(ended.line(), ended.parts());
    add(node, ended.anchor(), ended.valuesBefore());
  }

  List<Node> documents() {
    return documents;
  }

  InvalidRules refusal(int line, String message) {
    return new InvalidRules(source, line, message);
  }

  private void count(int line, long more) {
    values += more;
    if (values > maxValues) {
      throw refusal(
          line, "there are over " + maxValues + " values, with aliases expanded. Use fewer.");
    }
  }

  private void add(Node node, @Nullable String anchor, long valuesBefore) {
    if (anchor != null) {
      anchors.put(anchor, new Anchored(node, values - valuesBefore));
    }
    List<Node> parts = open.isEmpty() ? documents : open.peek().parts();
    parts.add(node);
    if (node instanceof Node.Mapping && parts.size() > RuleSet.MAX_RULES) {
      throw refusal(
          node.line(),
          "there are more than "
              + RuleSet.MAX_RULES
              + " rules. Use path patterns to combine some.");
    }
  }

  private Node mapping(Open ended) {
    List<Node.Entry> entries = new ArrayList<>();
    List<Node.Entry> merged = new ArrayList<>(0);
    for (int i = 0; i < ended.parts().size(); i += 2) {
      Node value = ended.parts().get(i + 1);
      if (!(ended.parts().get(i) instanceof Node.Scalar key)) {
        throw refusal(
            ended.line(),
            "a key is a list or a mapping. Was a template placeholder left unfilled?");
      }
      if ("<<".equals(key.text())) {
        merge(key.line(), value, merged);
      } else {
        entries.add(new Node.Entry(key.line(), String.valueOf(key.text()), value));
      }
    }
    // mongoexport's canonical form writes 5 as {"$numberInt": "5"}.
    if (entries.size() == 1 && entries.get(0).key().startsWith("$number")) {
      return entries.get(0).value();
    }
    return new Node.Mapping(ended.line(), entries, merged);
  }

  private void merge(int line, Node value, List<Node.Entry> into) {
    for (Node part : value instanceof Node.Sequence list ? list.items() : List.of(value)) {
      if (!(part instanceof Node.Mapping mapping)) {
        throw refusal(
            line, "the merge key << needs the alias of a mapping, or a list of such aliases.");
      }
      into.addAll(mapping.entries());
      into.addAll(mapping.merged());
    }
  }
}
