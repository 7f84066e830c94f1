package dev.ratectl.rules.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A valid rule file. It may be YAML, JSON or JSON lines; the format is detected from the text.
 * Reading an invalid file throws an {@link InvalidRules} that lists all its problems.
 *
 * @param warnings things that are allowed but may be mistakes, each with its file and line
 */
public record RuleFile(RuleSet rules, List<String> warnings) {
  public static final int MAX_BYTES = 10 << 20;

  public static RuleFile read(Path file) {
    return parse(TextFile.read(file, MAX_BYTES), file.toString());
  }

  /** Parses a rule file. Messages refer to it as {@code source}. */
  public static RuleFile parse(String text, String source) {
    return parse(text, source, RuleSetReader.Origin.FILE);
  }

  /**
   * Reads APIShield's rules so that they make the same decisions as in APIShield. If two rules
   * would tie, the later one is disabled. A rule that could never match is skipped. Each of these
   * adjustments produces a warning.
   */
  public static RuleFile importApiShield(String text, String source) {
    return parse(text, source, RuleSetReader.Origin.IMPORT);
  }

  /** Returns YAML that parses back to the same rule set. */
  public static String write(RuleSet rules) {
    String yaml = RuleYamlCodec.write(RuleMapWriter.toMap(rules));
    // With indentation, a set that fits in the stores may exceed the size limit of a file.
    return yaml.getBytes(UTF_8).length <= MAX_BYTES ? yaml : StoredRuleSetCodec.write(rules);
  }

  /** Returns the rule file as maps, lists and plain values, for a JSON writer. */
  public static Map<String, Object> tree(RuleSet rules) {
    return RuleMapWriter.toMap(rules);
  }

  /** Tries the text as written before repairing it, because a name may contain a no-break space. */
  private static RuleFile parse(String text, String source, RuleSetReader.Origin origin) {
    String first = PastedText.hidesQuotes(text) ? PastedText.clean(text, source) : text;
    try {
      return new RuleSetReader(source, origin).read(DocumentCodec.parse(first, source));
    } catch (InvalidRules invalid) {
      String repaired = PastedText.clean(text, source);
      if (repaired.equals(first)) {
        throw invalid;
      }
      return new RuleSetReader(source, origin).read(DocumentCodec.parse(repaired, source));
    }
  }
}
