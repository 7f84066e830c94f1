package dev.ratectl.shell.command;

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
public record Spec(
    String name,
    String summary,
    List<String> details,
    List<Option<?>> options,
    List<String> examples,
    List<String> aliases) {

  /** The summary is one short line in the imperative, with no full stop. */
  public static Spec of(String name, String summary) {
    return new Spec(name, summary, List.of(), List.of(), List.of(), List.of());
  }

  public Spec detail(String paragraph) {
    return new Spec(name, summary, plus(details, List.of(paragraph)), options, examples, aliases);
  }

  /** Adds options and arguments. Arguments are read in the order given here. */
  public Spec with(Option<?>... more) {
    return with(List.of(more));
  }

  public Spec with(List<Option<?>> more) {
    return new Spec(name, summary, details, plus(options, more), examples, aliases);
  }

  public Spec example(String line) {
    return new Spec(name, summary, details, options, plus(examples, List.of(line)), aliases);
  }

  public Spec alias(String alias) {
    return new Spec(name, summary, details, options, examples, plus(aliases, List.of(alias)));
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
