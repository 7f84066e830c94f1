package dev.ratectl.rules.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.RuleSet;
import org.jetbrains.annotations.ApiStatus;

/**
 * Reads and writes a rule set as MongoDB and Redis store it: a rule file in single-line JSON, with
 * its version. Equal sets give equal text, and an operator can sync that text unchanged.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class StoredRuleSetCodec {
  private static final String SOURCE = "the stored rule set";

  private StoredRuleSetCodec() {}

  /**
   * Rejects a set above the size limit of a file, which is well below that of a MongoDB document.
   */
  public static String write(RuleSet rules) {
    String json = RuleJsonCodec.write(RuleMapWriter.toMap(rules));
    if (json.getBytes(UTF_8).length > RuleFile.MAX_BYTES) {
      throw RulesException.badInput(
          "the rule set is larger than 10 MB as JSON. Use fewer or shorter rules and addresses.");
    }
    return json;
  }

  /** Corrupt text or a newer version is reported as a failure, not as bad input from the user. */
  public static RuleSet read(String text) {
    try {
      DocumentTreeBuilder tree = new DocumentTreeBuilder(SOURCE, Long.MAX_VALUE);
      InvalidRules syntaxError = RuleJsonCodec.read(text, tree);
      if (syntaxError != null) {
        throw syntaxError;
      }
      return new RuleSetReader(SOURCE, RuleSetReader.Origin.STORE).read(tree.documents()).rules();
    } catch (InvalidRules e) {
      throw new RulesException(
          RulesException.Kind.FAILED,
          "unreadable_rules",
          SOURCE + " cannot be read: " + e.problems().get(0).message(),
          e);
    }
  }
}
