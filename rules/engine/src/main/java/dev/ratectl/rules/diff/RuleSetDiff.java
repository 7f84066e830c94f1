package dev.ratectl.rules.diff;

import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The difference between two rule sets. The order of rules has no effect, so it is ignored.
 *
 * @param changes in the order of the new set, followed by the removals
 * @param settings the changes to the fallback, the IPv6 prefix, and the allow and deny lists
 */
public record RuleSetDiff(List<Change> changes, List<FieldChange> settings) {
  /** Default values, which are not listed for an added or removed rule. */
  private static final Map<String, String> DEFAULTS =
      Map.of("on_failure", "local", "active", "true", "shadow", "false", "exempt", "false");

  /** Compares two rule sets in linear time. */
  public static RuleSetDiff between(RuleSet before, RuleSet after) {
    Map<String, Rule> old = new LinkedHashMap<>();
    before.rules().forEach(rule -> old.put(rule.name(), rule));
    List<Change> changes = new ArrayList<>();
    for (Rule rule : after.rules()) {
      Rule was = old.remove(rule.name());
      if (was == null) {
        changes.add(
            new Change(Change.Kind.ADDED, rule.name(), compare(Map.of(), nonDefaultFields(rule))));
      } else if (!was.equals(rule)) {
        changes.add(
            new Change(Change.Kind.CHANGED, rule.name(), compare(fields(was), fields(rule))));
      }
    }
    for (Rule rule : old.values()) {
      changes.add(
          new Change(Change.Kind.REMOVED, rule.name(), compare(nonDefaultFields(rule), Map.of())));
    }
    List<FieldChange> settings = new ArrayList<>(compare(fields(before), fields(after)));
    compareList("allow", before.allow(), after.allow(), settings);
    compareList("deny", before.deny(), after.deny(), settings);
    return new RuleSetDiff(List.copyOf(changes), List.copyOf(settings));
  }

  public boolean isEmpty() {
    return changes.isEmpty() && settings.isEmpty();
  }

  public List<String> added() {
    return names(Change.Kind.ADDED);
  }

  public List<String> changed() {
    return names(Change.Kind.CHANGED);
  }

  public List<String> removed() {
    return names(Change.Kind.REMOVED);
  }

  private List<String> names(Change.Kind kind) {
    return changes.stream().filter(change -> change.kind() == kind).map(Change::name).toList();
  }

  private static List<FieldChange> compare(
      Map<String, @Nullable String> before, Map<String, @Nullable String> after) {
    List<FieldChange> changes = new ArrayList<>();
    for (String field : (before.isEmpty() ? after : before).keySet()) {
      if (!Objects.equals(before.get(field), after.get(field))) {
        changes.add(new FieldChange(field, before.get(field), after.get(field)));
      }
    }
    return List.copyOf(changes);
  }

  private static void compareList(
      String field, List<Cidr> before, List<Cidr> after, List<FieldChange> into) {
    Set<Cidr> old = new HashSet<>(before);
    for (Cidr entry : after) {
      if (!old.remove(entry)) {
        into.add(new FieldChange(field, null, entry.toString()));
      }
    }
    before.stream()
        .filter(old::contains)
        .forEach(entry -> into.add(new FieldChange(field, entry.toString(), null)));
  }

  private static Map<String, @Nullable String> nonDefaultFields(Rule rule) {
    Map<String, @Nullable String> fields = fields(rule);
    DEFAULTS.forEach(fields::remove);
    return fields;
  }

  private static Map<String, @Nullable String> fields(Rule rule) {
    Map<String, @Nullable String> fields = new LinkedHashMap<>();
    fields.put("layer", rule.layer());
    fields.put("target", rule.exempt() && rule.target() == Target.IP ? null : rule.targetText());
    fields.put("host", rule.host() == null ? null : rule.host().toString());
    fields.put("endpoint", rule.endpoint() == null ? null : rule.endpoint().toString());
    fields.put("methods", joinOrNull(rule.methods()));
    fields.put("plan", rule.plan());
    fields.put("exempt", String.valueOf(rule.exempt()));
    Map<String, @Nullable String> quota = new LinkedHashMap<>();
    putQuotaFields("", rule.quota(), quota);
    quota.forEach((key, value) -> fields.put(key, rule.exempt() ? null : value));
    fields.put("active", String.valueOf(rule.active()));
    fields.put("shadow", String.valueOf(rule.shadow()));
    return fields;
  }

  private static Map<String, @Nullable String> fields(RuleSet set) {
    Map<String, @Nullable String> fields = new LinkedHashMap<>();
    putQuotaFields("fallback.", set.fallback(), fields);
    fields.put("ipv6_prefix", String.valueOf(set.ipv6Prefix()));
    return fields;
  }

  private static void putQuotaFields(
      String prefix, Quota quota, Map<String, @Nullable String> fields) {
    Limit limit = quota.limit();
    boolean hasBurst = limit.capacity() != limit.count();
    fields.put(prefix + "limit", String.valueOf(limit.count()));
    fields.put(prefix + "window", limit.window().toString());
    fields.put(prefix + "algorithm", quota.algorithm().toString());
    fields.put(prefix + "burst", hasBurst ? String.valueOf(limit.capacity()) : null);
    fields.put(prefix + "also", joinOrNull(quota.also()));
    fields.put(prefix + "on_failure", quota.onFailure().toString());
  }

  private static @Nullable String joinOrNull(List<?> items) {
    return items.isEmpty() ? null : items.stream().map(Object::toString).collect(joining(", "));
  }
}
