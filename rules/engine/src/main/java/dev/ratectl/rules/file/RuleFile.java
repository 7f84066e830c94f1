package dev.ratectl.rules.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A rule file that has no problem. It may be YAML, JSON or JSON lines, and the text tells which. A
 * file with any problem is an {@link InvalidRules} that lists them all.
 *
 * @param warnings what is allowed but may not be meant, each with its file and line
 */
public record RuleFile(RuleSet rules, List<String> warnings) {
  public static final int MAX_BYTES = 10 << 20;

  private static final Pattern LIKE_JSON = Pattern.compile("\\s*+(/[/*]|[\\[{])");
  private static final Pattern SURELY_JSON = Pattern.compile("\\s*+(/[/*]|[\\[{\\s]++\")");

  /** YAML allows {@code [::1]}, but the parser stumbles on it unless it is quoted. */
  private static final Pattern BARE_IPV6 =
      Pattern.compile("(?<=[\\[,\\s])::[0-9a-fA-F:./]*+(?=[,\\]\\s])");

  public static RuleFile read(Path file) {
    return parse(TextFile.read(file, MAX_BYTES), file.toString());
  }

  /** Reads text that messages call {@code source}. */
  public static RuleFile parse(String text, String source) {
    return new RuleSetReader(source, false).read(documents(text, source));
  }

  /**
   * Reads APIShield's rules so that they decide as they did there. Of two that would tie, the later
   * is disabled, and one that could match nothing is left out. Each such step is a warning.
   */
  public static RuleFile importApiShield(String text, String source) {
    return new RuleSetReader(source, true).read(documents(text, source));
  }

  /** YAML that reads back as the same set. */
  public static String write(RuleSet rules) {
    String yaml = Yaml.write(Spelling.of(rules));
    // Indentation can take a set that fits the stores past the limit for a file.
    return yaml.getBytes(UTF_8).length <= MAX_BYTES ? yaml : StoredForm.write(rules);
  }

  /** The same file as maps, lists and plain values, for a JSON writer. */
  public static Map<String, Object> tree(RuleSet rules) {
    return Spelling.of(rules);
  }

  private static List<Node> documents(String text, String source) {
    InvalidRules jsonError = null;
    if (LIKE_JSON.matcher(text).lookingAt()) {
      TreeBuilder tree = new TreeBuilder(source, TreeBuilder.MAX_VALUES);
      jsonError = Json.read(text, tree);
      if (jsonError == null) {
        return tree.documents();
      }
    }
    // YAML in flow style starts as JSON does.
    TreeBuilder tree = new TreeBuilder(source, TreeBuilder.MAX_VALUES);
    InvalidRules yamlError = Yaml.read(text, tree);
    if (yamlError == null) {
      return tree.documents();
    }
    String mended = BARE_IPV6.matcher(text).replaceAll("\"$0\"");
    tree = new TreeBuilder(source, TreeBuilder.MAX_VALUES);
    if (!mended.equals(text)) {
      yamlError = Yaml.read(mended, tree);
    }
    if (yamlError == null) {
      return tree.documents();
    }
    throw jsonError != null && SURELY_JSON.matcher(text).lookingAt() ? jsonError : yamlError;
  }
}
