package dev.ratectl.rules.file;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.HostPattern;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.RuleTarget;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a rule and a map of fields, as a command line, a form or a request body provides
 * them. The keys are those of a rule file, or APIShield's.
 *
 * <p>A value is text, a number, a boolean, a list or a map. A list may also be given as text, as in
 * {@code GET, POST} and {@code 1000/1h, 5000/1d}. Null, empty text and an empty list all mean "not
 * set". Invalid fields cause an {@link InvalidRules}, whose problems name their key.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RuleFields {
  private static final String SOURCE = "body";

  private RuleFields() {}

  /** Creates a rule. If no name is given, it generates one that {@code into} does not use yet. */
  public static Rule create(Map<String, ? extends @Nullable Object> fields, RuleSet into) {
    return create(fields, into, warning -> {});
  }

  /** Also reports what is allowed in the fields but may be a mistake. */
  public static Rule create(
      Map<String, ? extends @Nullable Object> fields, RuleSet into, Consumer<String> warn) {
    return read(fields, into.rules().stream().map(Rule::name).toList(), warn);
  }

  /**
   * Returns the rule with only the given fields changed. Switching from the token bucket to another
   * algorithm removes the bursts, and making the rule exempt removes its layer and its quota.
   */
  public static Rule update(Rule rule, Map<String, ? extends @Nullable Object> changes) {
    return update(rule, changes, warning -> {});
  }

  /** Also reports what is allowed in the fields but may be a mistake. */
  public static Rule update(
      Rule rule, Map<String, ? extends @Nullable Object> changes, Consumer<String> warn) {
    return read(merge(toFields(rule), rule.quota(), changes), List.of(), warn);
  }

  /** Like {@link #update}, but for the fallback, which has no name and no match conditions. */
  public static Quota updateFallback(
      Quota fallback, Map<String, ? extends @Nullable Object> changes, Consumer<String> warn) {
    ProblemCollector collector = new ProblemCollector(SOURCE);
    DocumentNode.Mapping merged =
        toMapping(merge(RuleMapWriter.toMap(fallback), fallback, changes));
    Quota quota =
        QuotaReader.read(
            new FieldReader(merged, AllowedKeys.FALLBACK, "the fallback", collector).checkKeys());
    collector.throwIfAny();
    collector.warnings().forEach(warn);
    return Objects.requireNonNull(quota);
  }

  /**
   * Validates one key's value on its own, and returns it. Throws if no rule could have that value.
   */
  public static String validateValue(String key, String text) {
    Function<String, ?> parse =
        switch (key) {
          case "target" -> RuleTarget::parse;
          case "layer" -> Rule::checkLayer;
          case "host" -> HostPattern::parse;
          case "endpoint" -> EndpointReader::parse;
          case "methods" ->
              list -> ScalarParser.split(list).stream().map(ScalarParser::parseMethod).toList();
          case "plan" -> Rule::checkPlan;
          case "limit" -> ScalarParser::parseRuleLimit;
          case "burst" -> count -> ScalarParser.parseCount(key, count);
          case "scope" -> EndpointReader::isEndpointScope;
          case "identifier" -> path -> path.equals("*") ? path : EndpointReader.parse(path);
          case "window", "time_window" -> ScalarParser::parseWindow;
          case "algorithm" -> Algorithm::parse;
          case "also" ->
              list -> ScalarParser.split(list).stream().map(ScalarParser::parseLimit).toList();
          case "on_failure" -> OnFailure::parse;
          case "active", "shadow", "exempt" -> ScalarParser::parseBoolean;
          default -> throw new IllegalArgumentException("no check for the key " + key);
        };
    if (isSet(text)) {
      Objects.requireNonNull(parse.apply(ScalarParser.trim(text)));
    }
    return text;
  }

  /** Returns the rule's fields as a rule file spells them, omitting keys with default values. */
  public static Map<String, Object> toFields(Rule rule) {
    return RuleMapWriter.toMap(rule);
  }

  /** Returns the rule's fields in APIShield's format, followed by the keys that APIShield lacks. */
  public static Map<String, Object> toApiShieldFields(Rule rule) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("_id", rule.id());
    fields.put("scope", rule.endpoint() == null ? "global" : "endpoint");
    fields.put("identifier", rule.endpoint() == null ? "*" : rule.endpoint().toString());
    if (!rule.exempt()) {
      fields.put("timeWindow", rule.quota().limit().window().seconds());
    }
    fields.put("active", rule.active());
    fields.putAll(toFields(rule));
    // Drop the duplicates: if a client edits timeWindow and sends all the fields back, a stale
    // "window" would conflict with it.
    fields.remove("window");
    fields.remove("endpoint");
    return fields;
  }

  /** Parses the fields of one JSON object. Numbers and booleans are returned as text. */
  public static Map<String, @Nullable Object> parseJson(String text) {
    DocumentTreeBuilder tree = new DocumentTreeBuilder(SOURCE, DocumentTreeBuilder.MAX_VALUES);
    InvalidRules syntaxError = RuleJsonCodec.read(text, tree);
    if (syntaxError != null) {
      throw syntaxError;
    }
    if (tree.documents().size() != 1
        || !(tree.documents().get(0) instanceof DocumentNode.Mapping object)) {
      throw new InvalidRules(SOURCE, 0, "a rule must be one JSON object, such as {\"limit\": 5}.");
    }
    return toMap(object);
  }

  private static Map<String, @Nullable Object> merge(
      Map<String, Object> old, Quota quota, Map<String, ? extends @Nullable Object> changes) {
    FieldReader given =
        new FieldReader(toMapping(changes), AllowedKeys.RULE, "", new ProblemCollector(SOURCE));
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(old);
    for (String written : changes.keySet()) {
      String key = Objects.requireNonNullElse(AllowedKeys.RULE.find(written), written);
      boolean kept =
          (key.equals("scope") && !"global".equalsIgnoreCase(given.peek(key)))
              || (key.equals("name") && !given.has(key));
      if (!kept) {
        fields.remove(FieldReader.toNativeKey(key));
      }
    }
    if (!fields.containsKey("algorithm")
        && given.optional("algorithm", Algorithm::parse) != Algorithm.TOKEN_BUCKET) {
      fields.remove("burst");
      fields.replace("also", quota.also().stream().map(l -> l.count() + "/" + l.window()).toList());
    }
    if (given.optional("exempt", ScalarParser::parseBoolean, false)) {
      RuleReader.COUNTING_KEYS.forEach(fields::remove);
    }
    changes.forEach(
        (key, value) -> {
          if (isSet(value)) {
            fields.put(key, value);
          }
        });
    return fields;
  }

  private static Rule read(
      Map<String, ? extends @Nullable Object> fields, List<String> taken, Consumer<String> warn) {
    ProblemCollector collector = new ProblemCollector(SOURCE);
    FieldReader given = new FieldReader(toMapping(fields), AllowedKeys.RULE, "the rule", collector);
    Rule rule = RuleReader.read(given, new RuleNameGenerator(taken));
    collector.throwIfAny();
    collector.warnings().forEach(warn);
    return rule;
  }

  private static boolean isSet(@Nullable Object value) {
    return value instanceof Collection<?> items
        ? !items.isEmpty()
        : value != null && !value.toString().isBlank();
  }

  private static DocumentNode.Mapping toMapping(Map<?, ?> map) {
    List<DocumentNode.Entry> entries = new ArrayList<>();
    map.forEach(
        (key, value) -> {
          if (isSet(value)) {
            entries.add(new DocumentNode.Entry(0, key.toString(), toNode(value)));
          }
        });
    return new DocumentNode.Mapping(0, entries, List.of());
  }

  private static DocumentNode toNode(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return toMapping(map);
    }
    if (value instanceof Collection<?> items) {
      return new DocumentNode.Sequence(0, items.stream().map(RuleFields::toNode).toList());
    }
    return new DocumentNode.Scalar(0, value == null ? null : value.toString());
  }

  private static Map<String, @Nullable Object> toMap(DocumentNode.Mapping mapping) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (DocumentNode.Entry entry : mapping.entries()) {
      if (map.containsKey(entry.key())) {
        throw new InvalidRules(
            SOURCE, 0, QuotedText.of(entry.key()) + " is given twice. Keep one.");
      }
      map.put(entry.key(), toValue(entry.value()));
    }
    return map;
  }

  private static @Nullable Object toValue(DocumentNode node) {
    if (node instanceof DocumentNode.Sequence list) {
      List<@Nullable Object> items = new ArrayList<>();
      list.items().forEach(item -> items.add(toValue(item)));
      return items;
    }
    return node instanceof DocumentNode.Mapping mapping
        ? toMap(mapping)
        : ((DocumentNode.Scalar) node).text();
  }
}
