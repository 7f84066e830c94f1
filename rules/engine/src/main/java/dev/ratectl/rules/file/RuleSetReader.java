package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleConflict;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads a whole document: a rule file, or the bare list of rules in an APIShield export. */
final class RuleSetReader {
  private static final String NO_RULES =
      "there is no list of \"rules\". If you really want no rules, write \"rules: []\".";

  private static final List<String> CHAIN_FILE_KEYS =
      List.of("program_id", "limits", "guardian", "admin", "upgrade_authority", "blocked");

  /** A star, or its escape. APIShield takes either literally, and ratectl as a wildcard. */
  private static final Pattern STAR = Pattern.compile("\\*|%2[aA]");

  /** Where a document comes from. */
  enum Origin {
    FILE,
    /** Rules that APIShield would never have applied are skipped instead of rejected. */
    IMPORT,
    /** Nobody reads the warnings, so the costly ones are not looked for. */
    STORE
  }

  private final String source;
  private final ProblemCollector collector;
  private final Origin origin;

  RuleSetReader(String source, Origin origin) {
    this.source = source;
    this.collector = new ProblemCollector(source);
    this.origin = origin;
  }

  RuleFile read(List<DocumentNode> allDocuments) {
    List<DocumentNode> documents = DocumentCodec.withoutBlanks(allDocuments);
    if (documents.isEmpty()) {
      throw new InvalidRules(source, 1, NO_RULES);
    }
    DocumentNode first = documents.get(0);
    if (first instanceof DocumentNode.Mapping mapping && isExportedRule(mapping)) {
      return readRuleList(documents);
    }
    DocumentCodec.rejectSecond(documents, source);
    if (first instanceof DocumentNode.Mapping mapping) {
      if (mapping.hasAnyKey(CHAIN_FILE_KEYS) && !mapping.hasAnyKey(List.of("rules"))) {
        throw new InvalidRules(
            source,
            mapping.line(),
            "this looks like a chain file, not a rule file. Use `chain validate`, `chain diff` or `chain sync`.");
      }
      return readFile(
          new FieldReader(mapping, AllowedKeys.FILE, FieldReader.WHOLE_FILE, collector),
          mapping.line());
    }
    if (first instanceof DocumentNode.Sequence list && !list.items().isEmpty()) {
      return readRuleList(list.items());
    }
    throw new InvalidRules(source, first.line(), NO_RULES);
  }

  private RuleFile readRuleList(List<DocumentNode> nodes) {
    List<Rule> rules = readRules(nodes);
    collector.throwIfAny();
    if (rules.isEmpty()) {
      throw new InvalidRules(
          source,
          1,
          "none of these rules could ever match in APIShield, so there is nothing to import.");
    }
    return new RuleFile(RuleSet.EMPTY.withRules(rules), collector.warnings());
  }

  private RuleFile readFile(FieldReader file, int line) {
    file.checkVersion(RuleFormatVersion.NEWEST).checkKeys();
    Quota fallback = readFallback(file);
    List<Cidr> allow = readCidrList(file, "allow");
    List<Cidr> deny = readCidrList(file, "deny");
    int prefix =
        file.optional("ipv6_prefix", RuleSetReader::parseIpv6Prefix, RuleSet.EMPTY.ipv6Prefix());
    List<Rule> rules = List.of();
    DocumentNode listed = file.node("rules");
    if (listed instanceof DocumentNode.Sequence list) {
      rules = readRules(list.items());
    } else if (listed instanceof DocumentNode.Mapping) {
      file.problem("rules", "\"rules\" must be a list. Start each rule with a dash.");
    } else if (!file.hasTypo() || listed != null) {
      collector.addProblem(listed == null ? line : listed.line(), null, NO_RULES);
    }
    collector.throwIfAny();
    return new RuleFile(new RuleSet(fallback, allow, deny, prefix, rules), collector.warnings());
  }

  private static List<Cidr> readCidrList(FieldReader file, String key) {
    return file.parseItems(
        key,
        text -> {
          Cidr block = Cidr.parse(text);
          if (Cidr.hasHostBits(text)) {
            file.warning(
                key,
                QuotedText.of(text)
                    + " covers all of "
                    + block
                    + ". For a single address, remove the prefix length.");
          }
          return block;
        });
  }

  private Quota readFallback(FieldReader file) {
    Quota fallback = null;
    if (file.node("fallback") instanceof DocumentNode.Mapping mapping) {
      fallback =
          QuotaReader.read(
              new FieldReader(mapping, AllowedKeys.FALLBACK, "the fallback", collector)
                  .checkKeys());
    } else if (file.has("fallback")) {
      file.problem("fallback", "\"fallback\" must be a mapping, such as { limit: 5, window: 1m }.");
    }
    return fallback == null ? RuleSet.EMPTY.fallback() : fallback;
  }

  private List<Rule> readRules(List<DocumentNode> nodes) {
    List<FieldReader> all = new ArrayList<>();
    List<Integer> lines = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      String subject = "rule " + (i + 1);
      if (nodes.get(i) instanceof DocumentNode.Mapping mapping) {
        FieldReader fields = new FieldReader(mapping, AllowedKeys.RULE, subject, collector);
        if (origin != Origin.IMPORT || !skipIfNeverMatched(fields)) {
          all.add(fields);
          lines.add(mapping.line());
        }
      } else {
        collector.addProblem(
            nodes.get(i).line(),
            null,
            subject + " must be a mapping with the keys name, target, limit and window.");
      }
    }
    RuleNameGenerator names =
        new RuleNameGenerator(
            all.stream().map(f -> f.peek("name")).filter(Objects::nonNull).toList());
    List<Rule> rules = new ArrayList<>();
    for (FieldReader fields : all) {
      Rule rule = RuleReader.read(fields, names);
      rules.add(rule);
      warnOfApiShieldStar(fields, rule);
      if (!fields.has("name") && !RuleReader.isApiShield(fields)) {
        fields.reportMissing("name", "login");
      }
    }
    for (RuleConflict conflict : RuleConflict.findAll(rules)) {
      Rule later = rules.get(conflict.later());
      Rule earlier = rules.get(conflict.earlier());
      int line = lines.get(conflict.later());
      if (origin == Origin.IMPORT && !earlier.name().equals(later.name())) {
        rules.set(conflict.later(), later.withActive(false));
        collector.addWarning(
            line,
            ("disabled \"%s\": \"%s\" matches the same requests, and APIShield uses the"
                    + " first match.")
                .formatted(later.name(), earlier.name()));
      } else {
        String other = " The first is on line " + lines.get(conflict.earlier()) + ".";
        collector.addProblem(line, null, conflict.message() + other);
      }
    }
    checkLayerCount(rules, all);
    if (origin != Origin.STORE && collector.problemCount() == 0) {
      warnOfWholeSet(rules, all);
    }
    return rules;
  }

  private static void checkLayerCount(List<Rule> rules, List<FieldReader> fields) {
    Set<String> layers = new HashSet<>();
    for (int i = 0; i < rules.size(); i++) {
      String layer = rules.get(i).layer();
      if (layer != null && layers.add(layer) && layers.size() > RuleSet.MAX_LAYERS) {
        fields
            .get(i)
            .problem(
                "layer",
                "a rule set may have at most %s named layers, and %s is one more. Rules that never match the same request can share one."
                    .formatted(RuleSet.MAX_LAYERS, QuotedText.of(layer)));
        return;
      }
    }
  }

  private static void warnOfWholeSet(List<Rule> rules, List<FieldReader> fields) {
    Map<String, FieldReader> byName = new HashMap<>();
    for (int i = 0; i < rules.size(); i++) {
      byName.put(rules.get(i).name(), fields.get(i));
    }
    for (RuleSetWarnings.Warning warning : RuleSetWarnings.find(rules)) {
      Objects.requireNonNull(byName.get(warning.rule())).warning(warning.key(), warning.message());
    }
  }

  private static void warnOfApiShieldStar(FieldReader fields, Rule rule) {
    PathPattern path = rule.endpoint();
    if (fields.has("identifier")
        && path != null
        && path.segments().stream().anyMatch(PathPattern::isPartialWildcard)) {
      fields.warning(
          "identifier",
          "the star in %s is a wildcard here, but was literal in APIShield. If you mean a wildcard, use the key \"endpoint\"."
              .formatted(QuotedText.of(path.toString())));
    }
  }

  /**
   * Returns whether to skip a rule that could never match in APIShield, and warns if so. APIShield
   * looks up a global rule by "*", and any other rule by the exact text of the path.
   */
  private static boolean skipIfNeverMatched(FieldReader fields) {
    String scope = fields.peek("scope");
    String identifier = fields.peek("identifier");
    if (identifier == null) {
      return false;
    }
    boolean isGlobal = scope == null ? identifier.equals("*") : scope.equalsIgnoreCase("global");
    boolean applied =
        isGlobal
            ? identifier.equals("*")
            : !STAR.matcher(identifier).find()
                && (scope == null || identifier.matches("/[^?#\\s]*"));
    if (!applied) {
      fields.warning(
          "identifier", "skipped, because its identifier matches no request in APIShield.");
    }
    return !applied;
  }

  private boolean isExportedRule(DocumentNode.Mapping mapping) {
    return RuleReader.isApiShield(new FieldReader(mapping, AllowedKeys.RULE, "", collector))
        && !new FieldReader(mapping, AllowedKeys.FILE, "", collector).has("rules");
  }

  private static int parseIpv6Prefix(String text) {
    long prefix = ScalarParser.parseInteger(text.startsWith("/") ? text.substring(1) : text);
    if (prefix < 1 || prefix > 128) {
      throw RulesException.badInput("\"ipv6_prefix\" must be from 1 to 128, not " + prefix + ".");
    }
    return (int) prefix;
  }
}
