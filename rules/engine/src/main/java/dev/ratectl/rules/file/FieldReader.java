package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TypoSuggestions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of one mapping by key. An invalid value is recorded as a problem and returned as
 * null, so that reading continues and finds the other problems.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class FieldReader {
  /** The subject for a file's top level. An invalid value there is reported under its key. */
  public static final String WHOLE_FILE = "the file";

  private final DocumentNode.Mapping mapping;
  private final AllowedKeys keys;
  private final ProblemCollector collector;
  private final Map<String, DocumentNode.Entry> entries = new HashMap<>();
  private final Set<String> mistyped = new HashSet<>();
  private final String subject;

  /** Messages refer to the mapping as {@code subject}, or by its name if it is a named rule. */
  public FieldReader(
      DocumentNode.Mapping mapping, AllowedKeys keys, String subject, ProblemCollector collector) {
    this.mapping = mapping;
    this.keys = keys;
    this.collector = collector;
    for (List<DocumentNode.Entry> layer : List.of(mapping.entries(), mapping.merged())) {
      for (DocumentNode.Entry entry : layer) {
        String key = keys.find(entry.key());
        if (key != null) {
          entries.putIfAbsent(key, entry);
        }
      }
    }
    String name = peek("name");
    this.subject = name == null || name.isEmpty() ? subject : "rule " + QuotedText.of(name);
  }

  /** Reports each unknown or duplicate key. */
  public FieldReader checkKeys() {
    for (DocumentNode.Entry entry : mapping.entries()) {
      String key = keys.find(entry.key());
      DocumentNode.Entry first = entries.get(key);
      if (key == null || first == null) {
        reportUnknownKey(entry);
      } else if (!isSame(first, entry)) {
        String where = first.line() == entry.line() ? "" : ", first on line " + first.line();
        report(entry.line(), key, " has the key \"" + key + "\" twice" + where + ". Keep one.");
      }
    }
    mapping.merged().stream()
        .filter(e -> keys.find(e.key()) == null)
        .forEach(this::reportUnknownKey);
    return this;
  }

  /** Stops at a newer version, because such a file may have valid keys that are unknown here. */
  public FieldReader checkVersion(long newest) {
    long version = optional("version", text -> ScalarParser.parseCount("version", text), newest);
    if (version > newest) {
      problem(
          "version",
          "its version is %s, but this ratectl reads version %s. Upgrade ratectl."
              .formatted(version, newest));
      collector.throwIfAny();
    }
    return this;
  }

  /**
   * Returns whether an unknown key looked like a typo of a known key, whose value is then missing.
   */
  boolean hasTypo() {
    return !mistyped.isEmpty();
  }

  /** Returns whether an unknown key looked like a typo of this key. */
  boolean hasTypoOf(String key) {
    return mistyped.contains(key);
  }

  String subject() {
    return subject;
  }

  ProblemCollector collector() {
    return collector;
  }

  /** Returns whether the key is present with a value other than an explicit null. */
  public boolean has(String key) {
    return node(key) != null;
  }

  /** Returns whether the key is present, but followed by nothing or by an explicit null. */
  public boolean lacksValue(String key) {
    return entries.containsKey(key) && (!has(key) || "".equals(peek(key)));
  }

  public @Nullable DocumentNode node(String key) {
    DocumentNode.Entry entry = entries.get(key);
    boolean isNull =
        entry == null || (entry.value() instanceof DocumentNode.Scalar s && s.text() == null);
    return entry == null || isNull ? null : entry.value();
  }

  /** Returns the key's text, or null if it has none. It never reports a problem. */
  @Nullable String peek(String key) {
    return node(key) instanceof DocumentNode.Scalar s && s.text() != null
        ? ScalarParser.trim(s.text())
        : null;
  }

  public <T> @Nullable T optional(String key, Function<String, T> parse) {
    DocumentNode node = node(key);
    return node == null ? null : parse(key, node, parse);
  }

  <T> T optional(String key, Function<String, T> parse, T absent) {
    T value = optional(key, parse);
    return value == null ? absent : value;
  }

  <T> @Nullable T required(String key, Function<String, T> parse, String example) {
    if (!has(key)) {
      reportMissing(key, example);
    }
    return optional(key, parse);
  }

  /** Reports a missing key, unless a typo of that key was already reported. */
  void reportMissing(String key, String example) {
    if (!hasTypoOf(key)) {
      report(line(key), key, " has no \"%s\". Add one, such as %s.".formatted(key, example));
    }
  }

  /** Returns the items of a list. Comma-separated text also counts as a list. */
  public List<DocumentNode> items(String key) {
    DocumentNode node = node(key);
    if (node instanceof DocumentNode.Sequence list) {
      return list.items();
    }
    if (!(node instanceof DocumentNode.Scalar scalar) || scalar.text() == null) {
      return node == null ? List.of() : List.of(node);
    }
    return ScalarParser.split(scalar.text()).stream()
        .<DocumentNode>map(item -> new DocumentNode.Scalar(scalar.line(), item))
        .toList();
  }

  /** Parses each item of a list, and returns those that are valid. */
  <T> List<T> parseItems(String key, Function<String, T> parse) {
    List<T> values = new ArrayList<>();
    for (DocumentNode item : items(key)) {
      T value = parse(key, item, parse);
      if (value != null) {
        values.add(value);
      }
    }
    return values;
  }

  public <T> @Nullable T parse(String key, DocumentNode node, Function<String, T> parse) {
    if (!(node instanceof DocumentNode.Scalar scalar)) {
      report(node.line(), key, ": \"" + key + "\" takes plain values, not a list or a mapping.");
      return null;
    }
    String text = scalar.text() == null ? "" : ScalarParser.trim(scalar.text());
    if (text.isEmpty()) {
      report(node.line(), key, ": \"" + key + "\" has an empty value. Fill it in or remove it.");
      return null;
    }
    if (PastedText.hasSwallowedComment(text)) {
      warning(
          key,
          QuotedText.of(text)
              + " is all one value, because a no-break space is before the #. To start a comment, use a plain space.");
    }
    if (!PastedText.hasCurlyQuotes(text)) {
      return buildOrReport(node.line(), key, () -> parse.apply(text));
    }
    String message =
        QuotedText.of(text)
            + " has curly quotes, which count as part of the value. Use straight ones.";
    try {
      T value = parse.apply(text);
      warning(key, message);
      return value;
    } catch (RulesException e) {
      report(node.line(), key, ": " + message);
      return null;
    }
  }

  /** Reads a window, and warns if it could have been meant as months. */
  public @Nullable Window window(String key) {
    return optional(
        key,
        text -> {
          Durations.monthWarning(text).ifPresent(message -> warning(key, message));
          return ScalarParser.parseWindow(text);
        });
  }

  /** Builds a value from several keys, and reports any validation error against the given key. */
  <T> @Nullable T buildOrReport(String key, Supplier<T> make) {
    return buildOrReport(line(key), key, make);
  }

  private <T> @Nullable T buildOrReport(int line, String key, Supplier<T> make) {
    try {
      return make.get();
    } catch (RulesException e) {
      String message = String.valueOf(e.getMessage());
      String quotedKey = "\"" + key + "\"";
      boolean needsKey = subject.equals(WHOLE_FILE) && !message.contains(quotedKey);
      collector.addProblem(line, fieldName(key), (needsKey ? quotedKey : subject) + ": " + message);
      return null;
    }
  }

  public void problem(String key, String message) {
    report(line(key), key, ": " + message);
  }

  void warning(String key, String message) {
    collector.addWarning(line(key), subject + ": " + message);
  }

  private int line(String key) {
    DocumentNode.Entry entry = entries.get(key);
    return entry == null ? mapping.line() : entry.line();
  }

  private void reportUnknownKey(DocumentNode.Entry entry) {
    String suggestion = TypoSuggestions.closest(entry.key(), keys.supported()).orElse(null);
    String hint = "The valid keys are " + String.join(", ", keys.supported()) + ".";
    if (suggestion != null) {
      mistyped.add(toNativeKey(suggestion));
      hint = "Did you mean \"" + suggestion + "\"?";
    }
    String message = " has the unknown key " + QuotedText.of(entry.key()) + ". " + hint;
    collector.addProblem(entry.line(), null, subject + message);
  }

  private void report(int line, String key, String rest) {
    collector.addProblem(line, fieldName(key), subject + rest);
  }

  private String fieldName(String key) {
    return keys == AllowedKeys.ALSO ? "also" : toNativeKey(key);
  }

  /**
   * Compares by identity, because a key repeated on one line with the same value gives equal
   * entries.
   */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isSame(DocumentNode.Entry one, DocumentNode.Entry other) {
    return one == other;
  }

  /** Translates one of APIShield's keys to ratectl's. Any other key is returned unchanged. */
  static String toNativeKey(String key) {
    return switch (key) {
      case "timeWindow" -> "window";
      case "scope", "identifier" -> "endpoint";
      default -> key;
    };
  }
}
