package dev.ratectl.shell.commands.web2.support;

import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.stats.RecordedUserIds;
import dev.ratectl.shell.framework.parsing.ShellWords;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Prints a user id so that it can be pasted after {@code --user}, in a shell or at the prompt, and
 * finds the id again from what was pasted. A stranger chose the id, so it may hold anything.
 */
public final class PrintedUserIds {
  private static final Pattern ESCAPE = Pattern.compile("\\\\u[0-9a-f]{4}");

  /** What the parser would take for the next option. */
  private static final Pattern OPTION = Pattern.compile("--.*|-[A-Za-z]", Pattern.DOTALL);

  /** A table may wrap a longer id at its spaces. */
  private static final int MAX_LENGTH_WITH_SPACES = 24;

  private PrintedUserIds() {}

  /** Returns one word, in quotes if a shell would act on any of its characters. */
  public static String format(String id) {
    return ShellWords.join(List.of(escape(id)));
  }

  /**
   * Returns the id that was printed as this text. Text with no escape and no cut is the id itself,
   * and needs no I/O. Other text is looked up among the recent users and not simply decoded, or an
   * attacker could choose an id that decodes to someone else's.
   */
  public static String resolve(Invocation call, String text) {
    return resolve(call, text, Target.USER);
  }

  /** Does the same for a user or a claim, whose {@code name=value} is printed as an id is. */
  public static String resolve(Invocation call, String text, Target kind) {
    boolean isUser = kind == Target.USER;
    if (!RecordedUserIds.isCut(text) && !ESCAPE.matcher(text).find()) {
      return text;
    }
    Set<String> recent = Web2Connection.of(call).plane().statistics().recordedCallers(kind);
    List<String> matches = recent.stream().filter(id -> mayBePrintedAs(id, text)).toList();
    if (matches.size() > 1) {
      throw CommandException.badInput(
          matches.size()
              + (isUser
                  ? " recent users match this text. Give the whole id, as `top` prints it, or tick the"
                      + " user in `top --block`."
                  : " recent claims match this text. Give the value as the token has it."));
    }
    if (matches.isEmpty() && !RecordedUserIds.isCut(unescape(text))) {
      call.console()
          .warn(
              "No recent "
                  + (isUser ? "user has an id" : "claim has a value")
                  + " like this, so it is taken literally.");
      return text;
    }
    if (matches.isEmpty() || matches.get(0).length() > RecordedUserIds.MAX_WHOLE_LENGTH) {
      throw CommandException.badInput(
          !isUser
              ? "This is only the start of a claim, and the rest was not recorded. Take the whole value from your own logs."
              : "This is only the start of a user id, and the rest was not recorded. Take the whole id"
                  + " from your own logs, or use the caller's address, which `top` lists too.");
    }
    return matches.get(0);
  }

  private static boolean mayBePrintedAs(String id, String text) {
    String cut = RecordedUserIds.forViolations(id);
    return id.equals(text)
        || cut.equals(text)
        || escape(id).equals(text)
        || escape(cut).equals(text);
  }

  private static String escape(String id) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < id.length(); i = id.offsetByCodePoints(i, 1)) {
      char[] units = Character.toChars(id.codePointAt(i));
      if (needsEscape(id, i)) {
        for (char unit : units) {
          escaped.append("\\u").append(HexFormat.of().toHexDigits(unit));
        }
      } else {
        escaped.append(units);
      }
    }
    return escaped.toString();
  }

  private static boolean needsEscape(String id, int index) {
    int c = id.codePointAt(index);
    return switch (c) {
      case ' ' -> id.length() > MAX_LENGTH_WITH_SPACES;
      case '-' -> index == 0 && OPTION.matcher(id).matches();
      case '\\' -> id.startsWith("u", index + 1);
      default ->
          Character.isISOControl(c)
              || Character.isSpaceChar(c)
              || Character.getType(c) == Character.FORMAT;
    };
  }

  /** Restores the length of escaped text, which is what shows whether it was cut. */
  private static String unescape(String text) {
    return ESCAPE.matcher(text).replaceAll("?");
  }
}
