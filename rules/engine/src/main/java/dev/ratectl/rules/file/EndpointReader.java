package dev.ratectl.rules.file;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.text.QuotedText;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a rule's endpoint, and points out the syntax of other tools, which means nothing here. */
final class EndpointReader {
  private static final String NO_REGEX =
      " looks like a regular expression, which rules do not support. Write * for any text within"
          + " a segment, and a final ** for any number of segments.";

  /**
   * Leaves out what real paths have too, such as {@code /Item(1)}, {@code /c++} and {@code /a.*}.
   */
  private static final Pattern REGEX_SYNTAX =
      Pattern.compile(
          "^~|[\\\\^|]|\\$$|\\.\\+|[/(]\\.\\*|\\(\\?|[\\])][+*?{]|\\[[^\\[\\]]*(?:0-9|a-z|A-Z)");

  private static final Pattern ROUTE_PARAMETER =
      Pattern.compile("^:|\\{[^{}]*+}|<[^<>]*+>|^\\[.*]$");
  private static final Pattern NAMED_REST = Pattern.compile("\\*[A-Za-z]+");

  private EndpointReader() {}

  /** Returns null for a global rule, and after a problem. */
  static @Nullable PathPattern read(FieldReader fields) {
    boolean star = "*".equals(fields.peek("identifier"));
    PathPattern apiShieldPath = star ? null : fields.optional("identifier", EndpointReader::parse);
    PathPattern nativePath = fields.optional("endpoint", EndpointReader::parse);
    if (nativePath != null
        && (star || (apiShieldPath != null && !apiShieldPath.equals(nativePath)))) {
      fields.problem("endpoint", "\"endpoint\" and \"identifier\" disagree. Keep one.");
    }
    boolean hasPath = fields.has("endpoint") || (fields.has("identifier") && !star);
    if (fields.optional("scope", EndpointReader::isEndpointScope, hasPath) != hasPath) {
      fields.problem(
          "scope",
          hasPath
              ? "the scope is global, but there is a path. Use the scope endpoint, or remove"
                  + " the path."
              : "the scope is endpoint, but there is no path. Give one, such as /api/login.");
    }
    PathPattern endpoint = nativePath != null ? nativePath : apiShieldPath;
    if (endpoint != null) {
      warnOfOtherSyntax(fields, endpoint.toString());
    }
    return endpoint;
  }

  static PathPattern parse(String text) {
    try {
      return PathPattern.parse(text);
    } catch (RulesException e) {
      throw text.length() <= PathPattern.MAX_LENGTH && REGEX_SYNTAX.matcher(text).find()
          ? RulesException.badInput("the endpoint " + QuotedText.of(text) + NO_REGEX)
          : e;
    }
  }

  static boolean isEndpointScope(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "endpoint" -> true;
      case "global" -> false;
      default ->
          throw RulesException.badInput(
              QuotedText.of(text) + " is not a scope. Choose from global, endpoint.");
    };
  }

  /** Looks at the text as it was written, so that percent-encoding a character ends its warning. */
  private static void warnOfOtherSyntax(FieldReader fields, String path) {
    if (REGEX_SYNTAX.matcher(path).find()) {
      fields.warning(
          "endpoint",
          QuotedText.of(path) + " is matched literally, apart from any *. It" + NO_REGEX);
      return;
    }
    for (String segment : path.split("/", -1)) {
      if (ROUTE_PARAMETER.matcher(segment).find()) {
        fields.warning(
            "endpoint",
            QuotedText.of(segment) + " is matched literally. To match any segment, write *.");
      }
    }
    String last = path.substring(path.lastIndexOf('/') + 1);
    if (NAMED_REST.matcher(last).matches()) {
      fields.warning(
          "endpoint",
          "%s matches only a segment that ends in %s. To match the rest of the path, write **."
              .formatted(QuotedText.of(last), QuotedText.of(last.substring(1))));
    }
  }
}
