package dev.ratectl.rules.replay.format;

import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.replay.json.EscapedText;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a line into the values of a {@code log_format}'s variables. A client can put the separator
 * into a value that is not quoted, so each way to cut the line is tried against what the server's
 * own variables can hold.
 */
final class NginxTemplate {
  /** Bounds the work for a line that is full of separators. */
  private static final int MAX_STEPS = 2000;

  private static final Pattern VARIABLE = Pattern.compile("\\$(?:\\{(\\w+)}|(\\w+))");
  private static final Pattern PATH_AND_QUERY =
      Pattern.compile("\\$\\{?uri}?\\$\\{?is_args}?\\$\\{?(?:args|query_string)\\b}?");

  /** Variables that the server writes or checks, and that never hold a separator. */
  private static final Pattern SINGLE_WORD =
      Pattern.compile(
          "status|(?:body_)?bytes_sent|request_(?:length|time|method|id)|msec|host|scheme|pipe|pid"
              + "|server_(?:name|port|protocol)|remote_port|connection\\w*|ssl_(?:protocol|cipher)");

  private final String prefix;
  private final List<Variable> variables = new ArrayList<>();
  private final boolean escaped;

  /**
   * A variable and the text that follows it.
   *
   * @param endsAtFirstSuffix true if the value cannot contain the suffix
   */
  private record Variable(String name, String suffix, boolean endsAtFirstSuffix) {}

  NginxTemplate(NginxDirective directive) {
    String text = PATH_AND_QUERY.matcher(directive.template()).replaceAll("\\${request_uri}");
    String[] literals = VARIABLE.split(text, -1);
    escaped = directive.escaped();
    prefix = literals[0];
    Matcher matcher = VARIABLE.matcher(text);
    while (matcher.find()) {
      String name = matcher.group(matcher.group(1) == null ? 2 : 1).toLowerCase(Locale.ROOT);
      String suffix = literals[variables.size() + 1];
      boolean quoted = escaped && suffix.startsWith("\"");
      variables.add(new Variable(name, suffix, quoted || SINGLE_WORD.matcher(name).matches()));
    }
  }

  /** Returns the position of the first of these variables that the template has, or -1. */
  int indexOf(String... names) {
    List<String> present = variables.stream().map(Variable::name).toList();
    return Stream.of(names).mapToInt(present::indexOf).filter(i -> i >= 0).findFirst().orElse(-1);
  }

  /** Throws a {@code BAD_INPUT} if nothing shows where this variable starts or ends. */
  void requireSeparated(int index) {
    for (int i = Math.max(0, index - 1); i <= index && i < variables.size() - 1; i++) {
      if (variables.get(i).suffix().isEmpty() && !isBeforePath(i)) {
        throw CustomLogFormat.invalid(
            "has nothing between $%s and $%s, so their values cannot be told apart."
                .formatted(variables.get(i).name(), variables.get(i + 1).name()));
      }
    }
  }

  /**
   * Matches a whole line.
   *
   * @param address the position of the variable that must end with an IP address
   */
  Match match(String line, int address) {
    Match match = new Match(line, address);
    if (line.startsWith(prefix)) {
      match.search(0, prefix.length());
    }
    return match;
  }

  /** Uses backticks, because a format is full of double quotes. */
  private static String excerpt(String text) {
    return "`" + QuotedText.escape(text, "") + "`";
  }

  /** As in {@code $host$request_uri}, where the slash shows the boundary. */
  private boolean isBeforePath(int index) {
    return index + 1 < variables.size() && variables.get(index + 1).name().endsWith("uri");
  }

  /** The first way in which a line fits the template. */
  final class Match {
    private final String line;
    private final int address;
    private final int[] ends = new int[variables.size()];
    private int @Nullable [] found;
    private boolean ambiguous;
    private int steps;
    private int furthest = -1;

    private Match(String line, int address) {
      this.line = line;
      this.address = address;
    }

    /** Returns what the line lacks, or null if it fits. */
    @Nullable String lacking() {
      if (ambiguous || steps > MAX_STEPS) {
        return LineFields.UNAMBIGUOUS_ADDRESS;
      }
      if (found != null) {
        return null;
      }
      if (furthest < 0) {
        return "the " + excerpt(prefix) + " with which --log-format starts";
      }
      Variable variable = variables.get(furthest);
      String expected = excerpt("$" + variable.name() + variable.suffix());
      return "a match for " + expected + " in --log-format";
    }

    /** Returns a value as it was logged, and is empty for the position -1. */
    String value(int index) {
      return found == null || index < 0 ? "" : valueIn(found, index);
    }

    private String valueIn(int[] cuts, int index) {
      int start =
          index == 0
              ? prefix.length()
              : cuts[index - 1] + variables.get(index - 1).suffix().length();
      return line.substring(start, cuts[index]);
    }

    private void search(int index, int start) {
      if (index == variables.size()) {
        ambiguous |= found != null && !client(found).equals(client(ends));
        found = found == null ? ends.clone() : found;
        return;
      }
      furthest = Math.max(furthest, index);
      Variable variable = variables.get(index);
      int end = nextEnd(index, start, start);
      while (end >= 0 && ++steps <= MAX_STEPS) {
        ends[index] = end;
        int next = end + variable.suffix().length();
        if ((index < variables.size() - 1 || next == line.length()) && isPossible(index)) {
          search(index + 1, next);
        }
        boolean last = variable.endsAtFirstSuffix() || variable.suffix().isEmpty();
        end = last ? -1 : nextEnd(index, start, end + 1);
      }
    }

    private int nextEnd(int index, int start, int from) {
      String suffix = variables.get(index).suffix();
      if (suffix.isEmpty()) {
        if (index == variables.size() - 1) {
          return line.length();
        }
        return isBeforePath(index) ? line.indexOf('/', from) : from;
      }
      int end = line.indexOf(suffix, from);
      while (escaped
          && end >= 0
          && suffix.startsWith("\"")
          && EscapedText.isEscaped(line, start, end)) {
        end = line.indexOf(suffix, end + 1);
      }
      return end;
    }

    private boolean isPossible(int index) {
      if (index == address) {
        return (isList() ? LogText.address(client(ends)) : ClientAddress.tryParse(client(ends)))
            != null;
      }
      Variable variable = variables.get(index);
      return switch (variable.name()) {
        case "time_local" -> valueIn(ends, index).length() == "09/Mar/2026:10:15:00 +0000".length();
        case "time_iso8601" ->
            valueIn(ends, index).indexOf('T') == "2026-03-09".length()
                && valueIn(ends, index).length() <= "2026-03-09T10:15:00+00:00".length();
        default -> index < variables.size() - 1 || !holdsSeparator(index);
      };
    }

    /** The last variable has no suffix to end it, so it is checked for the text before it. */
    private boolean holdsSeparator(int index) {
      Variable variable = variables.get(index);
      String before = index == 0 ? "" : variables.get(index - 1).suffix();
      return variable.endsAtFirstSuffix()
          && variable.suffix().isEmpty()
          && !before.isEmpty()
          && valueIn(ends, index).contains(before);
    }

    private String client(int[] cuts) {
      String value = valueIn(cuts, address);
      return isList() ? value.substring(value.lastIndexOf(',') + 1) : value;
    }

    private boolean isList() {
      return variables.get(address).name().endsWith("forwarded_for");
    }
  }
}
