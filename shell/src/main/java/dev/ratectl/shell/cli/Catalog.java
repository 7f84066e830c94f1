package dev.ratectl.shell.cli;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Globals;
import dev.ratectl.shell.command.Group;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.settings.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Looks up commands by name. A group's commands are loaded only when they are needed. */
public final class Catalog {
  /** The global options, which every command accepts. */
  public static final List<Option<?>> GLOBALS = globals();

  private final List<Group> groups = new ArrayList<>();

  /** {@code builtIns} creates the groups that need the catalogue itself, such as {@code help}. */
  public Catalog(List<? extends Group> groups, Function<Catalog, List<Group>> builtIns) {
    this.groups.addAll(groups);
    this.groups.addAll(builtIns.apply(this));
  }

  public List<Group> groups() {
    return groups;
  }

  public List<Command> commands() {
    return groups.stream().flatMap(group -> group.commands().stream()).toList();
  }

  /** The commands whose name or alias equals these words, or starts with them. */
  public List<Command> under(List<String> words) {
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
    for (Command command : under(words)) {
      if (command.spec().names().contains(name)) {
        return Optional.of(command);
      }
    }
    return Optional.empty();
  }

  /** The words that can follow these in a command name. */
  public List<String> nextWords(List<String> words) {
    String prefix = words.isEmpty() ? "" : String.join(" ", words) + " ";
    return under(words).stream()
        .flatMap(command -> command.spec().names().stream())
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()).split(" ")[0])
        .distinct()
        .toList();
  }

  /** A word that is not a group's name may be an alias. Only then are all groups loaded. */
  private List<Command> candidates(String firstWord) {
    for (Group group : groups) {
      if (group.word().equals(firstWord)) {
        return group.commands();
      }
    }
    return commands();
  }

  private static List<Option<?>> globals() {
    List<Option<?>> options = Setting.options();
    options.addAll(Globals.ALL);
    return List.copyOf(options);
  }
}
