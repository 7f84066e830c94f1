package dev.ratectl.shell.framework.spec;

import java.util.ArrayList;
import java.util.List;

/**
 * A command's definition. Parsing, help, completion and the command reference are all derived from
 * it.
 *
 * @param name the command's words, such as {@code chain set}
 * @param details paragraphs of help
 * @param examples whole command lines, without {@code ratectl}
 */
public record CommandSpec(
    String name,
    String summary,
    List<String> details,
    List<Option<?>> options,
    List<String> examples,
    List<String> aliases) {

  /** The summary is one short line in the imperative, with no full stop. */
  public static CommandSpec of(String name, String summary) {
    return new CommandSpec(name, summary, List.of(), List.of(), List.of(), List.of());
  }

  public CommandSpec detail(String paragraph) {
    return new CommandSpec(
        name, summary, plus(details, List.of(paragraph)), options, examples, aliases);
  }

  /** Adds options and arguments. Arguments are read in the order given here. */
  public CommandSpec with(Option<?>... more) {
    return with(List.of(more));
  }

  public CommandSpec with(List<Option<?>> more) {
    return new CommandSpec(name, summary, details, plus(options, more), examples, aliases);
  }

  public CommandSpec example(String line) {
    return new CommandSpec(name, summary, details, options, plus(examples, List.of(line)), aliases);
  }

  public CommandSpec alias(String alias) {
    return new CommandSpec(
        name, summary, details, options, examples, plus(aliases, List.of(alias)));
  }

  /** The name and its aliases. */
  public List<String> names() {
    return plus(List.of(name), aliases);
  }

  private static <T> List<T> plus(List<T> first, List<T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return List.copyOf(both);
  }
}
