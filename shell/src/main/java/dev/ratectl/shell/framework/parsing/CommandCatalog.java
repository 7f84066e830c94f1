package dev.ratectl.shell.framework.parsing;

import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandGroup;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Option;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Looks up commands by name. A group's commands are loaded only when they are needed. */
public final class CommandCatalog {
  /** The global options, which every command accepts. */
  public static final List<Option<?>> GLOBAL_OPTIONS = globalOptions();

  private final List<CommandGroup> groups = new ArrayList<>();
  private final Supplier<List<Map.Entry<String, List<String>>>> synonyms;

  /**
   * Loads no command.
   *
   * @param builtIns creates the groups that need the catalogue itself, such as {@code help}
   * @param synonyms gives commands with the words that people try for them, after a mistake
   */
  public CommandCatalog(
      List<? extends CommandGroup> groups,
      Function<CommandCatalog, List<CommandGroup>> builtIns,
      Supplier<List<Map.Entry<String, List<String>>>> synonyms) {
    this.synonyms = synonyms;
    this.groups.addAll(groups);
    this.groups.addAll(builtIns.apply(this));
  }

  public List<CommandGroup> groups() {
    return groups;
  }

  public List<Command> commands() {
    return groups.stream().flatMap(group -> group.commands().stream()).toList();
  }

  /** The commands whose name or alias equals these words, or starts with them. */
  public List<Command> startingWith(List<String> words) {
    if (words.isEmpty()) {
      return commands();
    }
    String prefix = String.join(" ", words) + " ";
    List<Command> found = new ArrayList<>();
    for (Command command : candidates(words.get(0))) {
      for (String name : command.spec().names()) {
        if ((name + " ").startsWith(prefix) && !found.contains(command)) {
          found.add(command);
        }
      }
    }
    return found;
  }

  public Optional<Command> find(List<String> words) {
    String name = String.join(" ", words);
    for (Command command : startingWith(words)) {
      if (command.spec().names().contains(name)) {
        return Optional.of(command);
      }
    }
    return Optional.empty();
  }

  /** The words that can follow these in a command name. */
  public List<String> nextWords(List<String> words) {
    String prefix = words.isEmpty() ? "" : String.join(" ", words) + " ";
    return startingWith(words).stream()
        .flatMap(command -> command.spec().names().stream())
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()).split(" ")[0])
        .distinct()
        .toList();
  }

  List<Map.Entry<String, List<String>>> synonyms() {
    return synonyms.get();
  }

  /** A word that is not a group's name may be an alias. Only then are all groups loaded. */
  private List<Command> candidates(String firstWord) {
    for (CommandGroup group : groups) {
      if (group.word().equals(firstWord)) {
        return group.commands();
      }
    }
    return commands();
  }

  private static List<Option<?>> globalOptions() {
    List<Option<?>> options = Setting.options();
    options.addAll(GlobalOptions.ALL);
    return List.copyOf(options);
  }
}
