package dev.ratectl.shell.framework.parsing;

import dev.ratectl.rules.text.TypoSuggestions;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Files;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Says what an unknown command or option was probably meant to be. Meaning comes before spelling,
 * because the nearest spelling is often the opposite: {@code unpause} is close to {@code pause}.
 */
final class CommandSuggestions {
  private final CommandCatalog catalog;
  private final List<Map.Entry<String, List<String>>> synonyms;

  CommandSuggestions(CommandCatalog catalog) {
    this.catalog = catalog;
    this.synonyms = catalog.synonyms();
  }

  /** A space and a question, or "" if nothing fits. The word came after those in {@code known}. */
  String forWord(List<String> known, String typed) {
    String group = known.isEmpty() ? "" : String.join(" ", known) + " ";
    String word = typed.toLowerCase(Locale.ROOT);
    List<String> meant = inGroup(group, word);
    if (meant.isEmpty()) {
      Optional<String> respelled = closest(word, catalog.nextWords(known));
      if (respelled.isPresent()) {
        return didYouMean(List.of(respelled.get()));
      }
      meant = inGroup("", word);
    }
    if (meant.isEmpty()) {
      meant = closest(word, lastWords()).map(near -> inGroup(group, near)).orElse(List.of());
    }
    return didYouMean(meant) + (meant.size() > 1 ? summaries(meant) : "");
  }

  /** As {@link #forWord}, for an option that the command lacks and another command may have. */
  String forOption(String command, String option, Optional<String> value, List<String> labels) {
    List<String> elsewhere =
        withSynonym(command + " " + option)
            .map(other -> other + value.map(text -> " " + ShellWords.quote(text)).orElse(""))
            .toList();
    return didYouMean(elsewhere.isEmpty() ? closest(option, labels).stream().toList() : elsewhere);
  }

  /** As {@link #forWord}, for a value that was typed without the name of one of these options. */
  static String forStrayValue(String word, List<Option<?>> options) {
    String choice = word.toLowerCase(Locale.ROOT).replace('-', '_');
    List<String> meant =
        options.stream()
            .filter(
                option ->
                    option.valueType().choices().stream()
                        .anyMatch(each -> each.replace('-', '_').equals(choice)))
            .map(option -> option.label() + " " + word)
            .toList();
    return meant.isEmpty() ? forStrayFile(word, options) : didYouMean(meant);
  }

  /**
   * Suggests {@code --log} and {@code --file} if they are among these options, and the word names a
   * file.
   */
  static String forStrayFile(String word, List<Option<?>> options) {
    List<String> meant =
        options.stream()
            .map(Option::label)
            .filter(label -> label.equals("--log") || label.equals("--file"))
            .map(label -> label + " " + ShellWords.quote(word))
            .toList();
    return !meant.isEmpty() && isFile(word) ? didYouMean(meant) : "";
  }

  private static boolean isFile(String word) {
    try {
      return Files.isRegularFile(ValueType.FILE.parser().apply(word));
    } catch (IllegalArgumentException notAPath) {
      return false;
    }
  }

  private List<String> inGroup(String group, String word) {
    List<String> exact = group.isEmpty() ? List.of() : withSynonym(group + word).toList();
    if (!exact.isEmpty()) {
      return exact;
    }
    Stream<String> named = names().filter(name -> (" " + name).endsWith(" " + word));
    return Stream.concat(named, withSynonym(word))
        .filter(name -> name.startsWith(group))
        .distinct()
        .toList();
  }

  private Stream<String> withSynonym(String words) {
    return synonyms.stream().filter(each -> each.getValue().contains(words)).map(Map.Entry::getKey);
  }

  private Stream<String> names() {
    return catalog.commands().stream().map(command -> command.spec().name());
  }

  private List<String> lastWords() {
    return Stream.concat(names(), synonyms.stream().flatMap(each -> each.getValue().stream()))
        .map(words -> words.substring(words.lastIndexOf(' ') + 1))
        .toList();
  }

  private static Optional<String> closest(String typed, Collection<String> words) {
    return TypoSuggestions.closest(
        typed, words.stream().filter(word -> beginsAlike(bare(typed), bare(word))).toList());
  }

  /** A prefix such as un, de or no reverses a word, so extra letters in front are not a typo. */
  private static boolean beginsAlike(String typed, String word) {
    if (typed.length() < 2 || word.length() < 2) {
      return false;
    }
    String tail = word.substring(1);
    boolean swapped = typed.charAt(0) == word.charAt(1) && typed.charAt(1) == word.charAt(0);
    return typed.charAt(0) == word.charAt(0)
        || swapped
        || typed.equals(tail)
        || typed.substring(1).equals(tail);
  }

  private static String bare(String word) {
    return word.replaceFirst("^-+", "").toLowerCase(Locale.ROOT);
  }

  private static String didYouMean(List<String> choices) {
    if (choices.isEmpty()) {
      return "";
    }
    int last = choices.size() - 1;
    String others = last == 0 ? "" : String.join("\", \"", choices.subList(0, last)) + "\" or \"";
    return " Did you mean \"" + others + choices.get(last) + "\"?";
  }

  private String summaries(List<String> choices) {
    int width = choices.stream().mapToInt(String::length).max().orElse(0) + 2;
    return choices.stream()
        .map(choice -> "\n  " + choice + " ".repeat(width - choice.length()) + summary(choice))
        .collect(Collectors.joining());
  }

  private String summary(String choice) {
    List<String> name = Stream.of(choice.split(" ", -1)).filter(w -> !w.startsWith("-")).toList();
    return catalog.find(name).map(Command::spec).map(CommandSpec::summary).orElse("");
  }
}
