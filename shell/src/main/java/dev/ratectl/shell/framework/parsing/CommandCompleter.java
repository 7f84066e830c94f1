package dev.ratectl.shell.framework.parsing;

import dev.ratectl.shell.framework.settings.CompletionCache;
import dev.ratectl.shell.framework.settings.ProfileStore;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandGroup;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.Option.Form;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Computes tab completions, both for the prompt and for bash, zsh and fish. */
public record CommandCompleter(CommandCatalog catalog, RatectlHome home) {
  /** One possible completion. The description may be empty. */
  public record Proposal(String word, String description) {}

  /**
   * The possible completions, and whether a file name is valid here. The caller lists the files.
   */
  public record Completions(List<Proposal> proposals, boolean files) {}

  /** Completes {@code partial}, given the words before it. It never contacts a server. */
  public Completions complete(List<String> before, String partial) {
    Completions all = unfiltered(before, partial);
    return new Completions(
        all.proposals().stream().filter(proposal -> proposal.word().startsWith(partial)).toList(),
        all.files());
  }

  private Completions unfiltered(List<String> before, String partial) {
    List<String> path = new ArrayList<>();
    List<String> positional = new ArrayList<>();
    List<Option<?>> options = new ArrayList<>(CommandCatalog.GLOBAL_OPTIONS);
    Optional<Command> command = Optional.empty();
    Optional<Option<?>> awaitingValue = Optional.empty();
    for (String word : before) {
      if (awaitingValue.isPresent()) {
        awaitingValue = Optional.empty();
      } else if (word.startsWith("-") && word.length() > 1) {
        awaitingValue = findOptionWithValue(options, word);
      } else if (command.isPresent()) {
        positional.add(word);
      } else {
        path.add(word);
        command = catalog.find(path);
        command.ifPresent(found -> options.addAll(0, found.spec().options()));
      }
    }
    if (awaitingValue.isPresent()) {
      return completeValues(awaitingValue.get().valueType(), "");
    }
    if (partial.startsWith("--") && partial.contains("=")) {
      String name = partial.substring(0, partial.indexOf('='));
      return findOptionWithValue(options, name)
          .map(
              option ->
                  new Completions(
                      completeValues(option.valueType(), name + "=").proposals(), false))
          .orElse(new Completions(List.of(), false));
    }
    if (partial.startsWith("-")) {
      return completeOptionNames(options, before);
    }
    if (command.isEmpty() || command.get().spec().name().equals("help")) {
      return completeCommandWords(command.isEmpty() ? path : positional);
    }
    List<Option<?>> own = command.get().spec().options();
    return completeArgument(own, positional.size())
        .orElseGet(() -> completeOptionNames(own, before));
  }

  private Optional<Completions> completeArgument(List<Option<?>> options, int given) {
    List<Option<?>> arguments = options.stream().filter(o -> o.form() == Form.ARGUMENT).toList();
    if (arguments.isEmpty()) {
      return Optional.empty();
    }
    Option<?> next = arguments.get(Math.min(given, arguments.size() - 1));
    return given < arguments.size() || next.isRepeatable()
        ? Optional.of(completeValues(next.valueType(), ""))
        : Optional.empty();
  }

  private static Optional<Option<?>> findOptionWithValue(List<Option<?>> options, String word) {
    return options.stream()
        .filter(option -> option.form() == Form.NAMED)
        .filter(option -> word.equals(option.label()) || word.equals("-" + option.letter()))
        .findFirst();
  }

  private static Completions completeOptionNames(List<Option<?>> options, List<String> before) {
    return new Completions(
        options.stream()
            .filter(option -> option.form() != Form.ARGUMENT)
            .filter(option -> option.isRepeatable() || !before.contains(option.label()))
            .map(option -> new Proposal(option.label(), option.help()))
            .toList(),
        false);
  }

  private Completions completeCommandWords(List<String> path) {
    return new Completions(
        catalog.nextWords(path).stream().map(w -> new Proposal(w, summary(path, w))).toList(),
        false);
  }

  private String summary(List<String> path, String word) {
    List<String> longer = new ArrayList<>(path);
    longer.add(word);
    return catalog
        .find(longer)
        .map(command -> command.spec().summary())
        .or(
            () ->
                catalog.groups().stream()
                    .filter(group -> path.isEmpty() && group.word().equals(word))
                    .map(CommandGroup::summary)
                    .findFirst())
        .orElse("");
  }

  private Completions completeValues(ValueType<?> valueType, String prefix) {
    List<String> words = new ArrayList<>(valueType.choices());
    words.addAll(
        switch (valueType.source()) {
          case PROFILES -> new ProfileStore(home).names();
          case RULES -> CompletionCache.RULES.read(home);
          case WALLETS -> CompletionCache.WALLETS.read(home);
          case FILES, NONE -> List.of();
        });
    return new Completions(
        words.stream().map(word -> new Proposal(prefix + word, "")).toList(),
        valueType.source() == ValueType.CompletionSource.FILES);
  }
}
