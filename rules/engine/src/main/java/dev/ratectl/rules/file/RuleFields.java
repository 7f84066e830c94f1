package dev.ratectl.rules.file;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.Quoted;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a rule and a map of fields, as a command line, a form or a request body provides
 * them. The keys are those of a rule file, or APIShield's.
 *
 * <p>A value is text, a number, a boolean, a list or a map. A list may also be given as text, as in
 * {@code GET, POST} and {@code 1000/1h, 5000/1d}. Null, empty text and an empty list all mean "not
 * set". Invalid fields cause an {@link InvalidRules}, whose problems name their key.
 */
public final class RuleFields {
  private static final String SOURCE = "body";

  private RuleFields() {}

  /** Creates a rule. If no name is given, it generates one that {@code into} does not use yet. */
  public static Rule create(Map<String, ? extends @Nullable Object> fields, RuleSet into) {
    return read(fields, into.rules().stream().map(Rule::name).toList());
  }

  /**
   * Returns the rule with only the given fields changed. Switching from the token bucket to another
   * algorithm removes the bursts.
   */
  public static Rule update(Rule rule, Map<String, ? extends @Nullable Object> changes) {
    return read(merge(of(rule), rule.quota(), changes), List.of());
  }

  /** Like {@link #update}, but for the fallback, which has no name and no match conditions. */
  public static Quota updateFallback(
      Quota fallback, Map<String, ? extends @Nullable Object> changes) {
    Findings findings = new Findings(SOURCE);
    Node.Mapping merged = mapping(merge(Spelling.of(fallback), fallback, changes));
    Quota quota =
        QuotaReader.read(new Fields(merged, Keys.FALLBACK, "the fallback", findings).checkKeys());
    findings.throwIfAny();
    return Objects.requireNonNull(quota);
  }

  /**
   * Validates one key's value on its own, and returns it. Throws if no rule could have that value.
   */
  public static String check(String key, String text) {
    Function<String, ?> parse =
        switch (key) {
          case "target" -> Target::parse;
          case "endpoint" -> PathPattern::parse;
          case "methods" -> list -> Values.split(list).stream().map(Values::method).toList();
          case "plan" -> Rule::checkPlan;
          case "limit", "burst" -> count -> Values.count(key, count);
          case "scope" -> RuleReader::isEndpointScope;
          case "identifier" -> path -> path.equals("*") ? path : PathPattern.parse(path);
          case "window", "time_window" -> Values::window;
          case "algorithm" -> Algorithm::parse;
          case "also" -> list -> Values.split(list).stream().map(Values::limit).toList();
          case "on_failure" -> OnFailure::parse;
          case "active", "shadow" -> Values::flag;
          default -> throw new IllegalArgumentException("no check for the key " + key);
        };
    if (isSet(text)) {
      Objects.requireNonNull(parse.apply(Values.trim(text)));
    }
    return text;
  }

  /** Returns the rule's fields as a rule file spells them, omitting keys with default values. */
  public static Map<String, Object> of(Rule rule) {
    return Spelling.of(rule);
  }

  /** Returns the rule's fields in APIShield's format, followed by the keys that APIShield lacks. */
  public static Map<String, Object> apiShield(Rule rule) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("_id", rule.id());
    fields.put("scope", rule.endpoint() == null ? "global" : "endpoint");
    fields.put("identifier", rule.endpoint() == null ? "*" : rule.endpoint().toString());
    fields.put("timeWindow", rule.quota().limit().window().seconds());
    fields.put("active", rule.active());
    fields.putAll(of(rule));
    // Drop the duplicates: if a client edits timeWindow and sends all the fields back, a stale
    // "window" would conflict with it.
    fields.remove("window");
    fields.remove("endpoint");
    return fields;
  }

  /** Parses the fields of one JSON object. Numbers and booleans are returned as text. */
  public static Map<String, @Nullable Object> parseJson(String text) {
    TreeBuilder tree = new TreeBuilder(SOURCE, TreeBuilder.MAX_VALUES);
    InvalidRules syntaxError = Json.read(text, tree);
    if (syntaxError != null) {
      throw syntaxError;
    }
    if (tree.documents().size() != 1 || !(tree.documents().get(0) instanceof Node.Mapping object)) {
      throw new InvalidRules(SOURCE, 0, "a rule must be one JSON object, such as {\"limit\": 5}.");
    }
    return plain(object);
  }

  private static Map<String, @Nullable Object> merge(
      Map<String, Object> old, Quota quota, Map<String, ? extends @Nullable Object> changes) {
    Fields given = new Fields(mapping(changes), Keys.RULE, "", new Findings(SOURCE));
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(old);
    for (String written : changes.keySet()) {
      String key = Objects.requireNonNullElse(Keys.RULE.find(written), written);
      boolean kept =
          (key.equals("scope") && !"global".equalsIgnoreCase(given.peek(key)))
              || (key.equals("name") && !given.has(key));
      if (!kept) {
        fields.remove(Fields.ownSpelling(key));
      }
    }
    if (!fields.containsKey("algorithm")
        && given.optional("algorithm", Algorithm::parse) != Algorithm.TOKEN_BUCKET) {
      fields.remove("burst");
      fields.replace("also", quota.also().stream().map(l -> l.count() + "/" + l.window()).toList());
    }
    changes.forEach(
        (key, value) -> {
          if (isSet(value)) {
            fields.put(key, value);
          }
        });
    return fields;
  }

  private static Rule read(Map<String, ? extends @Nullable Object> fields, List<String> taken) {
    Findings findings = new Findings(SOURCE);
    Fields given = new Fields(mapping(fields), Keys.RULE, "the rule", findings);
    Rule rule = RuleReader.read(given, new RuleNames(taken));
    findings.throwIfAny();
    return rule;
  }

  private static boolean isSet(@Nullable Object value) {
    return value instanceof Collection<?> items
        ? !items.isEmpty()
        : value != null && !value.toString().isBlank();
  }

  private static Node.Mapping mapping(Map<?, ?> map) {
    List<Node.Entry> entries = new ArrayList<>();
    map.forEach(
        (key, value) -> {
          if (isSet(value)) {
            entries.add(new Node.Entry(0, key.toString(), node(value)));
          }
        });
    return new Node.Mapping(0, entries, List.of());
  }

  private static Node node(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return mapping(map);
    }
    if (value instanceof Collection<?> items) {
      return new Node.Sequence(0, items.stream().map(RuleFields::node).toList());
    }
    return new Node.Scalar(0, value == null ? null : value.toString());
  }

  private static Map<String, @Nullable Object> plain(Node.Mapping mapping) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (Node.Entry entry : mapping.entries()) {
      if (map.containsKey(entry.key())) {
        throw new InvalidRules(SOURCE, 0, Quoted.of(entry.key()) + " is given twice. Keep one.");
      }
      map.put(entry.key(), plainValue(entry.value()));
    }
    return map;
  }

  private static @Nullable Object plainValue(Node node) {
    if (node instanceof Node.Sequence list) {
      List<@Nullable Object> items = new ArrayList<>();
      list.items().forEach(item -> items.add(plainValue(item)));
      return items;
    }
    return node instanceof Node.Mapping mapping ? plain(mapping) : ((Node.Scalar) node).text();
  }
}
