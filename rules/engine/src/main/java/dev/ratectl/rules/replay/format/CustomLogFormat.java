package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.replay.json.JsonLineReader;
import dev.ratectl.rules.text.QuotedText;
import java.util.Set;
import java.util.regex.Pattern;

/** The value of {@code --log-format}. It holds no state, so several files can share one. */
public abstract sealed class CustomLogFormat permits JsonFieldNames, NginxLogFormat {
  /** How {@link LogLineParser#formats} names it, before any wrappers. */
  public static final String NAME = "custom (--log-format)";

  private static final Pattern VARIABLE = Pattern.compile("\\$\\{?[a-zA-Z_]");

  /** Throws a {@code BAD_INPUT} that says what is wrong with the text. */
  public static CustomLogFormat parse(String text) {
    if (VARIABLE.matcher(text).find()) {
      return new NginxLogFormat(NginxDirective.parse(text));
    }
    if (text.contains("=") && !text.contains("%")) {
      return new JsonFieldNames(text);
    }
    throw RulesException.badInput(
        QuotedText.of(text)
            + " is neither an nginx log_format string nor a list of JSON fields. Write one as"
            + " '$remote_addr [$time_local] \"$request\"', in single quotes so that the shell keeps"
            + " the variables, or as "
            + JsonFieldNames.EXAMPLE
            + ". The built-in formats need no option.");
  }

  /** Creates the reader for one file. */
  abstract LogFormat open(JsonLineReader json, Set<String> headers);

  /** The command line puts the option's name in front of the message. */
  static RulesException invalid(String problem) {
    return RulesException.badInput("The format " + problem);
  }
}
