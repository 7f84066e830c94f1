package dev.ratectl.shell.cli;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Group;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Option.Form;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Home;
import dev.ratectl.shell.settings.Known;
import dev.ratectl.shell.settings.Profiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Computes tab completions, both for the prompt and for bash, zsh and fish. */
public record Completions(Catalog catalog, Home home) {
  /** One possible completion. The description may be empty. */
  public record Proposal(String word, String description) {}

  /**
   * The possible completions, and whether a file name is valid here. The caller lists the files.
   */
  public record Offer(List<Proposal> proposals, boolean files) {}

  /** Completes {@code partial}, given the words before it. It never contacts a server. */
  public Offer offer(List<String> before, String partial) {
    Offer all = everything(before, partial);
    return new Offer(
        all.proposals().stream().filter(proposal -> proposal.word().startsWith(partial)).toList(),
        all.files());
  }

  private Offer everything(List<String> before, String partial) {
    List<String> path = new ArrayList<>();
    List<String> positional = new ArrayList<>();
    List<Option<?>> options = new ArrayList<>(Catalog.GLOBALS);
    Optional<Command> command = Optional.empty();
    Optional<Option<?>> awaited = Optional.empty();
    for (String word : before) {
      if (awaited.isPresent()) {
        awaited = Optional.empty();
      } else if (word.startsWith("-") && word.length() > 1) {
        awaited = takingValue(options, word);
      } else if (command.isPresent()) {
        positional.add(word);
      } else {
        path.add(word);
        command = catalog.find(path);
        command.ifPresent(found -> options.addAll(0, found.spec().options()));
      }
    }
    if (awaited.isPresent()) {
      return values(awaited.get().value(), "");
    }
    if (partial.startsWith("--") && partial.contains("=")) {
      String name = partial.substring(0, partial.indexOf('='));
      return takingValue(options, name)
          .map(option -> new Offer(values(option.value(), name + "=").proposals(), false))
          .orElse(new Offer(List.of(), false));
    }
    if (partial.startsWith("-")) {
      return named(options, before);
    }
    if (command.isEmpty() || command.get().spec().name().equals("help")) {
      return commandWords(command.isEmpty() ? path : positional);
    }
    List<Option<?>> own = command.get().spec().options();
    return argument(own, positional.size()).orElseGet(() -> named(own, before));
  }

  private Optional<Offer> argument(List<Option<?>> options, int given) {
    List<Option<?>> arguments = options.stream().filter(o -> o.form() == Form.ARGUMENT).toList();
    if (arguments.isEmpty()) {
      return Optional.empty();
    }
    Option<?> next = arguments.get(Math.min(given, arguments.size() - 1));
    return given < arguments.size() || next.isRepeatable()
        ? Optional.of(values(next.value(), ""))
        : Optional.empty();
  }

  private static Optional<Option<?>> takingValue(List<Option<?>> options, String word) {
    return options.stream()
        .filter(option -> option.form() == Form.NAMED)
        .filter(option -> word.equals(option.label()) || word.equals("-" + option.letter()))
        .findFirst();
  }

  private static Offer named(List<Option<?>> options, List<String> before) {
    return new Offer(
        options.stream()
            .filter(option -> option.form() != Form.ARGUMENT)
            .filter(option -> option.isRepeatable() || !before.contains(option.label()))
            .map(option -> new Proposal(option.label(), option.help()))
            .toList(),
        false);
  }

  private Offer commandWords(List<String> path) {
    return new Offer(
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
                    .map(Group::summary)
                    .findFirst())
        .orElse("");
  }

  private Offer values(Value<?> value, String prefix) {
    List<String> words = new ArrayList<>(value.choices());
    words.addAll(
        switch (value.source()) {
          case PROFILES -> new Profiles(home).names();
          case RULES -> Known.RULES.read(home);
          case WALLETS -> Known.WALLETS.read(home);
          case FILES, NONE -> List.of();
        });
    return new Offer(
        words.stream().map(word -> new Proposal(prefix + word, "")).toList(),
        value.source() == Value.Source.FILES);
  }
}
