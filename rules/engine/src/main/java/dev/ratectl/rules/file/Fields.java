package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.Quoted;
import dev.ratectl.rules.text.Suggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of one mapping by key. An invalid value is recorded as a problem and returned as
 * null, so that reading continues and finds the other problems.
 */
final class Fields {
  private final Node.Mapping mapping;
  private final Keys keys;
  private final Findings findings;
  private final Map<String, Node.Entry> entries = new HashMap<>();
  private final Set<String> mistyped = new HashSet<>();
  private final String subject;

  /** Messages refer to the mapping as {@code subject}, or by its name if it is a named rule. */
  Fields(Node.Mapping mapping, Keys keys, String subject, Findings findings) {
    this.mapping = mapping;
    this.keys = keys;
    this.findings = findings;
    for (List<Node.Entry> layer : List.of(mapping.entries(), mapping.merged())) {
      for (Node.Entry entry : layer) {
        String key = keys.find(entry.key());
        if (key != null) {
          entries.putIfAbsent(key, entry);
        }
      }
    }
    String name = peek("name");
    this.subject = name == null || name.isEmpty() ? subject : "rule " + Quoted.of(name);
  }

  /** Reports each unknown or duplicate key. */
  Fields checkKeys() {
    for (Node.Entry entry : mapping.entries()) {
      String key = keys.find(entry.key());
      Node.Entry first = entries.get(key);
      if (key == null || first == null) {
        unknown(entry);
      } else if (!isSame(first, entry)) {
        String where = first.line() == entry.line() ? "" : ", first on line " + first.line();
        report(entry.line(), key, " has the key \"" + key + "\" twice" + where + ". Keep one.");
      }
    }
    mapping.merged().stream().filter(e -> keys.find(e.key()) == null).forEach(this::unknown);
    return this;
  }

  /**
   * Returns whether an unknown key looked like a typo of a known key, whose value is then missing.
   */
  boolean hasTypo() {
    return !mistyped.isEmpty();
  }

  String subject() {
    return subject;
  }

  Findings findings() {
    return findings;
  }

  /** Returns whether the key is present with a value other than an explicit null. */
  boolean has(String key) {
    return node(key) != null;
  }

  @Nullable Node node(String key) {
    Node.Entry entry = entries.get(key);
    boolean isNull = entry == null || (entry.value() instanceof Node.Scalar s && s.text() == null);
    return entry == null || isNull ? null : entry.value();
  }

  /** Returns the key's text, or null if it has none. It never reports a problem. */
  @Nullable String peek(String key) {
    return node(key) instanceof Node.Scalar s && s.text() != null ? Values.trim(s.text()) : null;
  }

  <T> @Nullable T optional(String key, Function<String, T> parse) {
    Node node = node(key);
    return node == null ? null : parse(key, node, parse);
  }

  <T> T optional(String key, Function<String, T> parse, T absent) {
    T value = optional(key, parse);
    return value == null ? absent : value;
  }

  <T> @Nullable T required(String key, Function<String, T> parse, String example) {
    if (!has(key)) {
      missing(key, example);
    }
    return optional(key, parse);
  }

  /** Reports a missing key, unless a typo of that key was already reported. */
  void missing(String key, String example) {
    if (!mistyped.contains(key)) {
      report(line(key), key, " has no \"%s\". Add one, such as %s.".formatted(key, example));
    }
  }

  /** Returns the items of a list. Comma-separated text also counts as a list. */
  List<Node> items(String key) {
    Node node = node(key);
    if (node instanceof Node.Sequence list) {
      return list.items();
    }
    if (!(node instanceof Node.Scalar scalar) || scalar.text() == null) {
      return node == null ? List.of() : List.of(node);
    }
    return Values.split(scalar.text()).stream()
        .<Node>map(item -> new Node.Scalar(scalar.line(), item))
        .toList();
  }

  /** Parses each item of a list, and returns those that are valid. */
  <T> List<T> each(String key, Function<String, T> parse) {
    List<T> values = new ArrayList<>();
    for (Node item : items(key)) {
      T value = parse(key, item, parse);
      if (value != null) {
        values.add(value);
      }
    }
    return values;
  }

  <T> @Nullable T parse(String key, Node node, Function<String, T> parse) {
    if (!(node instanceof Node.Scalar scalar)) {
      report(node.line(), key, ": \"" + key + "\" takes plain values, not a list or a mapping.");
      return null;
    }
    String text = scalar.text() == null ? "" : Values.trim(scalar.text());
    if (text.isEmpty()) {
      report(node.line(), key, ": \"" + key + "\" has an empty value. Fill it in or remove it.");
      return null;
    }
    return attempt(node.line(), key, () -> parse.apply(text));
  }

  /** Builds a value from several keys, and reports any validation error against the given key. */
  <T> @Nullable T attempt(String key, Supplier<T> make) {
    return attempt(line(key), key, make);
  }

  private <T> @Nullable T attempt(int line, String key, Supplier<T> make) {
    try {
      return make.get();
    } catch (RulesException e) {
      report(line, key, ": " + e.getMessage());
      return null;
    }
  }

  void problem(String key, String message) {
    report(line(key), key, ": " + message);
  }

  void warning(String key, String message) {
    findings.warning(line(key), subject + ": " + message);
  }

  private int line(String key) {
    Node.Entry entry = entries.get(key);
    return entry == null ? mapping.line() : entry.line();
  }

  private void unknown(Node.Entry entry) {
    String meant = Suggestions.closest(entry.key(), keys.meaningful()).orElse(null);
    String hint = "The valid keys are " + String.join(", ", keys.meaningful()) + ".";
    if (meant != null) {
      mistyped.add(ownSpelling(meant));
      hint = "Did you mean \"" + meant + "\"?";
    }
    String message = " has the unknown key " + Quoted.of(entry.key()) + ". " + hint;
    findings.problem(entry.line(), null, subject + message);
  }

  private void report(int line, String key, String rest) {
    findings.problem(line, keys == Keys.ALSO ? "also" : ownSpelling(key), subject + rest);
  }

  /**
   * Compares by identity, because a key repeated on one line with the same value gives equal
   * entries.
   */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isSame(Node.Entry one, Node.Entry other) {
    return one == other;
  }

  /** Translates one of APIShield's keys to ratectl's. Any other key is returned unchanged. */
  static String ownSpelling(String key) {
    return switch (key) {
      case "timeWindow" -> "window";
      case "scope", "identifier" -> "endpoint";
      default -> key;
    };
  }
}
