package dev.ratectl.rules.file;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/**
 * Parses and writes YAML and JSON, whatever kind of file they hold.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class DocumentCodec {
  private static final Pattern MAYBE_JSON = Pattern.compile("\\s*+(/[/*]|[\\[{])");
  private static final Pattern SURELY_JSON = Pattern.compile("\\s*+(/[/*]|[\\[{\\s]++\")");

  /** YAML allows {@code [::1]}, but the parser rejects such an address unless it is quoted. */
  private static final Pattern UNQUOTED_IPV6 =
      Pattern.compile("(?<=[\\[,\\s])::[0-9a-fA-F:./]*+(?=[,\\]\\s])");

  private DocumentCodec() {}

  /**
   * Parses a file that must be a single mapping.
   *
   * @param expected the message for a file that is empty, or that holds something else
   */
  public static DocumentNode.Mapping parseMapping(String text, String source, String expected) {
    List<DocumentNode> documents = withoutBlanks(parse(PastedText.clean(text, source), source));
    if (documents.isEmpty()) {
      throw new InvalidRules(source, 1, expected);
    }
    rejectSecond(documents, source);
    if (documents.get(0) instanceof DocumentNode.Mapping mapping) {
      return mapping;
    }
    throw new InvalidRules(source, documents.get(0).line(), expected);
  }

  /** Writes maps, lists, strings, longs and booleans, with one line for each item of a list. */
  public static String toYaml(Map<String, Object> document) {
    return RuleYamlCodec.write(document);
  }

  /** Writes the same values as {@link #toYaml}, on one line. */
  public static String toJson(Map<String, Object> document) {
    return RuleJsonCodec.write(document);
  }

  /** Detects the format from the text. */
  static List<DocumentNode> parse(String text, String source) {
    InvalidRules jsonError = null;
    if (MAYBE_JSON.matcher(text).lookingAt()) {
      DocumentTreeBuilder tree = new DocumentTreeBuilder(source, DocumentTreeBuilder.MAX_VALUES);
      jsonError = RuleJsonCodec.read(text, tree);
      if (jsonError == null) {
        return tree.documents();
      }
    }
    // Try YAML even if the text looked like JSON, because flow-style YAML starts the same way.
    DocumentTreeBuilder tree = new DocumentTreeBuilder(source, DocumentTreeBuilder.MAX_VALUES);
    InvalidRules yamlError = RuleYamlCodec.read(text, tree);
    if (yamlError == null) {
      return tree.documents();
    }
    String quoted = UNQUOTED_IPV6.matcher(text).replaceAll("\"$0\"");
    tree = new DocumentTreeBuilder(source, DocumentTreeBuilder.MAX_VALUES);
    if (!quoted.equals(text)) {
      yamlError = RuleYamlCodec.read(quoted, tree);
    }
    if (yamlError == null) {
      return tree.documents();
    }
    throw jsonError != null && SURELY_JSON.matcher(text).lookingAt() ? jsonError : yamlError;
  }

  static List<DocumentNode> withoutBlanks(List<DocumentNode> documents) {
    return documents.stream().filter(node -> !isBlank(node)).toList();
  }

  static void rejectSecond(List<DocumentNode> documents, String source) {
    if (documents.size() > 1) {
      throw new InvalidRules(
          source,
          documents.get(1).line(),
          "a second document starts here. A file may hold only one.");
    }
  }

  private static boolean isBlank(DocumentNode node) {
    return node instanceof DocumentNode.Scalar scalar
        && (scalar.text() == null || scalar.text().isEmpty());
  }
}
