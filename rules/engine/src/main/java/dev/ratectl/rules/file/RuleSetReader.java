package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Conflict;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.Quoted;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Reads a whole document: a rule file, or the bare list of rules in an APIShield export. */
final class RuleSetReader {
  /** The format version of rule files and of stored rule sets. */
  static final long VERSION = 1;

  private static final String NO_RULES =
      "there is no list of \"rules\". If you really want no rules, write \"rules: []\".";

  private final String source;
  private final Findings findings;
  private final boolean importing;

  /**
   * When importing, rules that APIShield would never have applied are skipped instead of rejected.
   */
  RuleSetReader(String source, boolean importing) {
    this.source = source;
    this.findings = new Findings(source);
    this.importing = importing;
  }

  RuleFile read(List<Node> allDocuments) {
    List<Node> documents = allDocuments.stream().filter(node -> !isBlank(node)).toList();
    if (documents.isEmpty()) {
      throw new InvalidRules(source, 1, NO_RULES);
    }
    Node first = documents.get(0);
    if (first instanceof Node.Mapping mapping && isExportedRule(mapping)) {
      return ofRules(documents);
    }
    if (documents.size() > 1) {
      throw new InvalidRules(
          source,
          documents.get(1).line(),
          "a second document starts here. A file may hold only one.");
    }
    if (first instanceof Node.Mapping mapping) {
      return ofFile(new Fields(mapping, Keys.FILE, "the file", findings), mapping.line());
    }
    if (first instanceof Node.Sequence list && !list.items().isEmpty()) {
      return ofRules(list.items());
    }
    throw new InvalidRules(source, first.line(), NO_RULES);
  }

  private RuleFile ofRules(List<Node> nodes) {
    List<Rule> rules = rules(nodes);
    findings.throwIfAny();
    if (rules.isEmpty()) {
      throw new InvalidRules(
          source,
          1,
          "none of these rules could ever match in APIShield, so there is nothing to import.");
    }
    return new RuleFile(RuleSet.EMPTY.withRules(rules), findings.warnings());
  }

  private RuleFile ofFile(Fields file, int line) {
    checkVersion(file);
    file.checkKeys();
    Quota fallback = fallback(file);
    List<Cidr> allow = blocks(file, "allow");
    List<Cidr> deny = blocks(file, "deny");
    int prefix = file.optional("ipv6_prefix", RuleSetReader::prefix, RuleSet.EMPTY.ipv6Prefix());
    List<Rule> rules = List.of();
    Node listed = file.node("rules");
    if (listed instanceof Node.Sequence list) {
      rules = rules(list.items());
    } else if (listed instanceof Node.Mapping) {
      file.problem("rules", "\"rules\" must be a list. Start each rule with a dash.");
    } else if (!file.hasTypo() || listed != null) {
      findings.problem(listed == null ? line : listed.line(), null, NO_RULES);
    }
    findings.throwIfAny();
    return new RuleFile(new RuleSet(fallback, allow, deny, prefix, rules), findings.warnings());
  }

  private static List<Cidr> blocks(Fields file, String key) {
    return file.each(
        key,
        text -> {
          Cidr block = Cidr.parse(text);
          if (Cidr.hasHostBits(text)) {
            file.warning(
                key,
                Quoted.of(text)
                    + " covers all of "
                    + block
                    + ". For a single address, remove the prefix length.");
          }
          return block;
        });
  }

  /** Stops at a newer version, because such a file may have valid keys that are unknown here. */
  private void checkVersion(Fields file) {
    long version = file.optional("version", text -> Values.count("version", text), VERSION);
    if (version > VERSION) {
      file.problem(
          "version",
          "its version is %s, but this ratectl reads version %s. Upgrade ratectl."
              .formatted(version, VERSION));
      findings.throwIfAny();
    }
  }

  private Quota fallback(Fields file) {
    Quota fallback = null;
    if (file.node("fallback") instanceof Node.Mapping mapping) {
      fallback =
          QuotaReader.read(
              new Fields(mapping, Keys.FALLBACK, "the fallback", findings).checkKeys());
    } else if (file.has("fallback")) {
      file.problem("fallback", "\"fallback\" must be a mapping, such as { limit: 5, window: 1m }.");
    }
    return fallback == null ? RuleSet.EMPTY.fallback() : fallback;
  }

  private List<Rule> rules(List<Node> nodes) {
    List<Fields> all = new ArrayList<>();
    List<Integer> lines = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      String subject = "rule " + (i + 1);
      if (nodes.get(i) instanceof Node.Mapping mapping) {
        Fields fields = new Fields(mapping, Keys.RULE, subject, findings);
        if (!importing || !setAside(fields)) {
          all.add(fields);
          lines.add(mapping.line());
        }
      } else {
        findings.problem(
            nodes.get(i).line(),
            null,
            subject + " must be a mapping with the keys name, target, limit and window.");
      }
    }
    RuleNames names =
        new RuleNames(all.stream().map(f -> f.peek("name")).filter(Objects::nonNull).toList());
    List<Rule> rules = new ArrayList<>();
    for (Fields fields : all) {
      rules.add(RuleReader.read(fields, names));
      if (!fields.has("name") && !RuleReader.isApiShield(fields)) {
        fields.missing("name", "login");
      }
    }
    for (Conflict conflict : Conflict.among(rules)) {
      Rule later = rules.get(conflict.later());
      Rule earlier = rules.get(conflict.earlier());
      int line = lines.get(conflict.later());
      if (importing && !earlier.name().equals(later.name())) {
        rules.set(conflict.later(), later.withActive(false));
        findings.warning(
            line,
            ("disabled \"%s\": \"%s\" matches the same requests, and APIShield uses the"
                    + " first match.")
                .formatted(later.name(), earlier.name()));
      } else {
        String other = " The first is on line " + lines.get(conflict.earlier()) + ".";
        findings.problem(line, null, conflict.message() + other);
      }
    }
    return rules;
  }

  /**
   * Returns whether to skip a rule that could never match in APIShield, and warns if so. APIShield
   * looks up a global rule by "*", and any other rule by the exact text of the path.
   */
  private static boolean setAside(Fields fields) {
    String scope = fields.peek("scope");
    String identifier = fields.peek("identifier");
    if (scope == null || identifier == null) {
      return false;
    }
    boolean applied =
        scope.equalsIgnoreCase("global")
            ? identifier.equals("*")
            : identifier.matches("/[^*?#\\s]*");
    if (!applied) {
      fields.warning(
          "identifier", "skipped, because its identifier matches no request in APIShield.");
    }
    return !applied;
  }

  private boolean isExportedRule(Node.Mapping mapping) {
    return RuleReader.isApiShield(new Fields(mapping, Keys.RULE, "", findings))
        && !new Fields(mapping, Keys.FILE, "", findings).has("rules");
  }

  private static boolean isBlank(Node node) {
    return node instanceof Node.Scalar scalar && (scalar.text() == null || scalar.text().isEmpty());
  }

  private static int prefix(String text) {
    long prefix = Values.whole(text.startsWith("/") ? text.substring(1) : text);
    if (prefix < 1 || prefix > 128) {
      throw RulesException.badInput("\"ipv6_prefix\" must be from 1 to 128, not " + prefix + ".");
    }
    return (int) prefix;
  }
}
