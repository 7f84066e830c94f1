package dev.ratectl.shell.framework.parsing;

import dev.ratectl.shell.framework.settings.KeyOptions;
import dev.ratectl.shell.framework.spec.Arguments;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.Option.Form;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Parses a list of words into a command and its validated arguments. Nothing is guessed: an unknown
 * option, a missing value or an extra word is an error.
 */
public final class CommandLine {
  private final CommandCatalog catalog;
  private final Deque<String> rest;
  private final List<String> path = new ArrayList<>();
  private final List<String> positional = new ArrayList<>();
  private final List<Option<?>> options = new ArrayList<>(CommandCatalog.GLOBAL_OPTIONS);
  private final Arguments arguments = new Arguments();
  private @Nullable Command command;

  private CommandLine(CommandCatalog catalog, List<String> words) {
    this.catalog = catalog;
    this.rest = new ArrayDeque<>(words);
  }

  public static CommandLine parse(CommandCatalog catalog, List<String> words) {
    KeyOptions.refuseUnquotedSeedPhrase(words);
    CommandLine line = new CommandLine(catalog, words);
    if (line.readWords()) {
      line.finish();
      return line;
    }
    List<String> help = new ArrayList<>(List.of("help"));
    help.addAll(line.path);
    CommandLine helpLine = parse(catalog, help);
    helpLine.copyGlobalOptions(line);
    return helpLine;
  }

  /** Empty when the line has options but no command. */
  public Optional<Command> command() {
    return Optional.ofNullable(command);
  }

  public Arguments arguments() {
    return arguments;
  }

  public static CommandException unknownCommand(CommandCatalog catalog, List<String> path) {
    List<String> known = path.subList(0, path.size() - 1);
    String last = path.get(path.size() - 1);
    KeyOptions.refuseSeedPhrase(last);
    String suggestion = new CommandSuggestions(catalog).forWord(known, last);
    if (suggestion.isEmpty()) {
      suggestion = " `" + ("help " + String.join(" ", known)).strip() + "` lists the commands.";
    }
    return CommandException.badInput(
        "There is no command \"" + String.join(" ", path) + "\"." + suggestion);
  }

  /** Returns false when help was asked for. */
  private boolean readWords() {
    boolean help = false;
    while (!rest.isEmpty()) {
      String word = rest.remove();
      if (word.equals("--help") || word.equals("-h")) {
        help = true;
      } else if (help && command != null) {
        break;
      } else if (word.equals("--") && command != null) {
        positional.addAll(rest);
        rest.clear();
      } else if (path.isEmpty() && (word.equals("--version") || word.equals("-V"))) {
        rest.push("version");
      } else if (isOption(word)) {
        readOption(word);
      } else if (command != null) {
        positional.add(word);
      } else if (path.isEmpty() && (word.equals("-") || word.startsWith("@"))) {
        rest.push(word.equals("-") ? word : word.substring(1));
        rest.push("run");
      } else {
        readCommandWord(word);
      }
    }
    return !help;
  }

  private void readCommandWord(String word) {
    path.add(word);
    command = catalog.find(path).orElse(null);
    if (command != null) {
      options.addAll(0, command.spec().options());
    } else if (catalog.startingWith(path).isEmpty()) {
      throw unknownCommand(catalog, path);
    }
  }

  private void readOption(String word) {
    int equals = word.indexOf('=');
    String name = equals < 0 ? word : word.substring(0, equals);
    String value = equals < 0 ? null : word.substring(equals + 1);
    Option<?> option = findOption(name);
    if (option == null && word.startsWith("--")) {
      // Also accept the spellings of a rule file, such as --on_failure and --timeWindow.
      option = findOption(name.replaceAll("_|(?<=[a-z])(?=[A-Z])", "-").toLowerCase(Locale.ROOT));
    }
    if (option == null && !word.startsWith("--")) {
      // A short option with its value attached, as in -ojson or -ud. Short flags cannot be
      // combined.
      option = findOption(word.substring(0, 2));
      value = word.substring(2);
      option = option == null || option.form() == Form.FLAG ? null : option;
    }
    if (option == null) {
      throw unknownOption(name, equals < 0 ? rest.peek() : word.substring(equals + 1));
    }
    if (value == null) {
      value = option.form() == Form.FLAG ? takeFlagValue(option) : takeValue(option);
    }
    arguments.add(option, value, option.label());
    if (takesSeveralFiles(option)) {
      while (!rest.isEmpty() && !isOption(rest.element())) {
        arguments.add(option, rest.remove(), option.label());
      }
    }
  }

  /**
   * A shell expands {@code --log access.log*} to several words. No argument may compete for them.
   */
  private boolean takesSeveralFiles(Option<?> option) {
    return option.isRepeatable()
        && option.valueType().equals(ValueType.FILE)
        && options.stream().noneMatch(each -> each.form() == Form.ARGUMENT);
  }

  /** A command's own flag may be followed by its value, as in {@code --shadow false}. */
  private String takeFlagValue(Option<?> option) {
    boolean given = "true".equals(rest.peek()) || "false".equals(rest.peek());
    return given && !CommandCatalog.GLOBAL_OPTIONS.contains(option) ? rest.remove() : "true";
  }

  private String takeValue(Option<?> option) {
    String next = rest.poll();
    if (next == null || next.startsWith("--") || next.equals("-h") || findOption(next) != null) {
      throw CommandException.badInput(
          option.label() + " needs a value: " + option.label() + " " + option.placeholder() + ".");
    }
    return next;
  }

  private @Nullable Option<?> findOption(String word) {
    for (Option<?> option : options) {
      if (option.form() != Form.ARGUMENT
          && (word.equals(option.label())
              || (!option.letter().isEmpty() && word.equals("-" + option.letter())))) {
        return option;
      }
    }
    return null;
  }

  private CommandException unknownOption(String name, @Nullable String value) {
    List<String> labels =
        options.stream().filter(each -> each.form() != Form.ARGUMENT).map(Option::label).toList();
    String suggestion =
        new CommandSuggestions(catalog)
            .forOption(String.join(" ", path), name, Optional.ofNullable(value), labels);
    String owner = command == null ? "There is" : "`" + command.spec().name() + "` has";
    String hint = command == null ? " A command's own options go after it." : seeHelp();
    return CommandException.badInput(
        owner + " no option " + name + "." + (suggestion.isEmpty() ? hint : suggestion));
  }

  private void finish() {
    if (command == null) {
      if (!path.isEmpty()) {
        String next = String.join(", ", catalog.nextWords(path));
        throw CommandException.badInput(
            "`" + String.join(" ", path) + "` needs one of: " + next + ".");
      }
      return;
    }
    String name = "`" + command.spec().name() + "`";
    for (Option<?> option : command.spec().options()) {
      while (option.form() == Form.ARGUMENT
          && !positional.isEmpty()
          && (option.isRepeatable() || !arguments.contains(option))) {
        addArgument(option, positional.remove(0));
      }
    }
    if (!positional.isEmpty()) {
      String word = positional.get(0);
      KeyOptions.refuseSeedPhrase(word);
      String suggestion = CommandSuggestions.forStrayValue(word, availableOptions());
      throw CommandException.badInput(
          name
              + " does not expect \""
              + word
              + "\"."
              + (suggestion.isEmpty() ? seeHelp() : suggestion));
    }
    for (Option<?> option : command.spec().options()) {
      if (option.isRequired() && !arguments.contains(option)) {
        throw CommandException.badInput(name + " needs " + option.usage() + "." + seeHelp());
      }
    }
  }

  private void addArgument(Option<?> argument, String word) {
    try {
      arguments.add(argument, word, argument.label());
    } catch (CommandException invalid) {
      String suggestion = CommandSuggestions.forStrayFile(word, availableOptions());
      throw suggestion.isEmpty() ? invalid : invalid.followedBy(suggestion.strip());
    }
  }

  private List<Option<?>> availableOptions() {
    return options.stream()
        .filter(option -> option.form() == Form.NAMED)
        .filter(option -> option.isRepeatable() || !arguments.contains(option))
        .toList();
  }

  private void copyGlobalOptions(CommandLine from) {
    for (Option<?> option : CommandCatalog.GLOBAL_OPTIONS) {
      for (String text : from.arguments.texts(option)) {
        arguments.add(option, text, option.label());
      }
    }
  }

  private String seeHelp() {
    return " See `help " + String.join(" ", path) + "`.";
  }

  /** A single dash means standard input, and a negative number is a value. */
  private static boolean isOption(String word) {
    return word.length() > 1 && word.charAt(0) == '-' && !Character.isDigit(word.charAt(1));
  }
}
