package dev.ratectl.rules.file;

import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Converts the model to the keys and values of a rule file. A rule's default values are omitted,
 * except for the algorithm.
 */
final class RuleMapWriter {
  private RuleMapWriter() {}

  static Map<String, Object> toMap(RuleSet set) {
    Map<String, Object> file = new LinkedHashMap<>();
    file.put("version", RuleFormatVersion.of(set));
    file.put("fallback", toMap(set.fallback()));
    putUnlessEmpty(file, "allow", set.allow().stream().map(Object::toString).toList());
    putUnlessEmpty(file, "deny", set.deny().stream().map(Object::toString).toList());
    if (set.ipv6Prefix() != RuleSet.EMPTY.ipv6Prefix()) {
      file.put("ipv6_prefix", (long) set.ipv6Prefix());
    }
    file.put("rules", set.rules().stream().map(RuleMapWriter::toMap).toList());
    return file;
  }

  static Map<String, Object> toMap(Rule rule) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", rule.name());
    if (rule.layer() != null) {
      fields.put("layer", rule.layer());
    }
    if (!rule.exempt() || rule.target() != Target.IP) {
      fields.put("target", rule.targetText());
    }
    if (rule.host() != null) {
      fields.put("host", rule.host().toString());
    }
    if (rule.endpoint() != null) {
      fields.put("endpoint", rule.endpoint().toString());
    }
    putUnlessEmpty(fields, "methods", rule.methods());
    if (rule.plan() != null) {
      fields.put("plan", rule.plan());
    }
    fields.putAll(rule.exempt() ? Map.of("exempt", true) : toMap(rule.quota()));
    if (!rule.active()) {
      fields.put("active", false);
    }
    if (rule.shadow()) {
      fields.put("shadow", true);
    }
    return fields;
  }

  static Map<String, Object> toMap(Quota quota) {
    Map<String, Object> fields = toMap(quota.limit());
    fields.put("algorithm", quota.algorithm().toString());
    putUnlessEmpty(fields, "also", quota.also().stream().map(RuleMapWriter::toMap).toList());
    if (quota.onFailure() != OnFailure.LOCAL) {
      fields.put("on_failure", quota.onFailure().toString());
    }
    return fields;
  }

  private static Map<String, Object> toMap(Limit limit) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("limit", limit.count());
    fields.put("window", limit.window().toString());
    if (limit.capacity() != limit.count()) {
      fields.put("burst", limit.capacity());
    }
    return fields;
  }

  private static void putUnlessEmpty(Map<String, Object> fields, String key, List<?> items) {
    if (!items.isEmpty()) {
      fields.put(key, items);
    }
  }
}
