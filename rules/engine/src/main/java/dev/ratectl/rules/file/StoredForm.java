package dev.ratectl.rules.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.RuleSet;

/**
 * A rule set as MongoDB and Redis hold it: a rule file in JSON, on one line, with its version.
 * Equal sets give equal text, and an operator can sync the text as it is.
 */
public final class StoredForm {
  private static final String SOURCE = "the stored rule set";

  private StoredForm() {}

  /** Refuses a set above the limit for a file, which leaves it well inside a MongoDB document. */
  public static String write(RuleSet rules) {
    String json = Json.write(Spelling.of(rules));
    if (json.getBytes(UTF_8).length > RuleFile.MAX_BYTES) {
      throw RulesException.badInput(
          "the rule set is larger than 10 MB as JSON. Use fewer or shorter rules and addresses.");
    }
    return json;
  }

  /** Text that is damaged, or of a newer version, is a failure and not the user's bad input. */
  public static RuleSet read(String text) {
    try {
      TreeBuilder tree = new TreeBuilder(SOURCE, Long.MAX_VALUE);
      InvalidRules syntaxError = Json.read(text, tree);
      if (syntaxError != null) {
        throw syntaxError;
      }
      return new RuleSetReader(SOURCE, false).read(tree.documents()).rules();
    } catch (InvalidRules e) {
      throw new RulesException(
          RulesException.Kind.FAILED,
          "unreadable_rules",
          SOURCE + " cannot be read: " + e.problems().get(0).message(),
          e);
    }
  }
}
