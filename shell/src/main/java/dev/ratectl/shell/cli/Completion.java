package dev.ratectl.shell.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.Home;
import dev.ratectl.shell.terminal.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;

/**
 * {@code completion SHELL}. The script that it prints calls ratectl with the words typed so far, so
 * it offers the same completions as the prompt and is never out of date.
 */
record Completion(Catalog catalog) implements Command {
  enum Shell {
    BASH,
    ZSH,
    FISH
  }

  record Script(String script) implements Result {
    @Override
    public void describe(Text text) {
      text.data(script);
    }
  }

  /**
   * The first line says whether to complete file names too. Each other line is a word, a tab and a
   * description.
   */
  record Answer(boolean files, List<Completions.Proposal> proposals) implements Result {
    @Override
    public void describe(Text text) {
      text.data(files ? "files\n" : "words\n");
      proposals.forEach(each -> text.data(each.word() + "\t" + each.description() + "\n"));
    }
  }

  private static final Option<Shell> SHELL =
      Option.argument("SHELL", Value.choice(Shell.class), "bash, zsh or fish");
  private static final Option<String> WORDS =
      Option.argument("WORD", Value.TEXT, "Used by the script: the words to complete, after --")
          .optional()
          .repeatable();

  @Override
  public Spec spec() {
    return Spec.of("completion", "Print a completion script for bash, zsh or fish")
        .detail(
            "For bash, add to ~/.bashrc: eval \"$(ratectl completion bash)\". For zsh, add"
                + " to ~/.zshrc, after compinit: eval \"$(ratectl completion zsh)\". For fish,"
                + " save the script as ~/.config/fish/completions/ratectl.fish.")
        .with(SHELL, WORDS)
        .example("completion bash");
  }

  @Override
  public Result run(Invocation call) {
    List<String> words = call.all(WORDS);
    if (words.isEmpty()) {
      return new Script(script(call.get(SHELL)));
    }
    Completions.Offer offer =
        new Completions(catalog, new Home(call.session().variables()))
            .offer(words.subList(0, words.size() - 1), words.get(words.size() - 1));
    return new Answer(offer.files(), offer.proposals());
  }

  private static String script(Shell shell) {
    String name = "completion." + shell.name().toLowerCase(Locale.ROOT);
    try (InputStream in = Completion.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
