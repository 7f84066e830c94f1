package dev.ratectl.shell.framework.parsing;

import dev.ratectl.shell.framework.spec.CommandException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Splits a line into words as a POSIX shell does, with no expansion of any kind. */
public final class ShellWords {
  private ShellWords() {}

  public static List<String> split(String line) {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quote == 0 && isSpace(c)) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      if (word == null) {
        if (c == '#') {
          break;
        }
        word = new StringBuilder();
      }
      if (c == quote && quote != 0) {
        quote = 0;
      } else if (quote == 0 && (c == '"' || c == '\'')) {
        quote = c;
      } else if (c == '\\' && quote == 0 && i + 1 == line.length()) {
        throw CommandException.badInput(
            "The line ends with a backslash, but a command must be on one line.");
      } else if (c == '\\' && i + 1 < line.length() && escapes(quote, line.charAt(i + 1))) {
        word.append(line.charAt(++i));
      } else {
        word.append(c);
      }
    }
    if (quote != 0) {
      throw CommandException.badInput("A quote (" + quote + ") is opened and never closed.");
    }
    if (word != null) {
      words.add(word.toString());
    }
    return words;
  }

  /** Splits a command line. A leading {@code ratectl}, as in the manual's examples, is dropped. */
  public static List<String> splitCommand(String line) {
    List<String> words = split(line);
    return words.indexOf("ratectl") == 0 ? words.subList(1, words.size()) : words;
  }

  /** Whether these words leave the prompt, or end a script. */
  public static boolean isExit(List<String> words) {
    return words.equals(List.of("exit")) || words.equals(List.of("quit"));
  }

  /** Joins and quotes words, so that {@link #split} returns the same words again. */
  public static String join(List<String> words) {
    return words.stream().map(ShellWords::quote).collect(Collectors.joining(" "));
  }

  static String quote(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** A command that was copied from a web page may contain no-break spaces. */
  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || c == '\u00a0';
  }

  private static boolean escapes(char quote, char next) {
    return quote == 0 || (quote == '"' && "\"\\$`".indexOf(next) >= 0);
  }
}
