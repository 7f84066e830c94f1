package dev.ratectl.shell.framework.builtin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.parsing.CommandCompleter;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;

/**
 * {@code completion SHELL}. The script that it prints calls ratectl with the words typed so far, so
 * it offers the same completions as the prompt and is never out of date.
 */
record CompletionCommand(CommandCatalog catalog) implements Command {
  enum Shell {
    BASH,
    ZSH,
    FISH
  }

  record Script(String script) implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      text.data(script);
    }
  }

  /**
   * The first line says whether to complete file names too. Each other line is a word, a tab and a
   * description.
   */
  record CompletionResult(boolean files, List<CommandCompleter.Proposal> proposals)
      implements CommandResult.ReadOnly {
    @Override
    public void describe(TextOutput text) {
      text.data(files ? "files\n" : "words\n");
      proposals.forEach(each -> text.data(each.word() + "\t" + each.description() + "\n"));
    }
  }

  private static final Option<Shell> SHELL =
      Option.argument("SHELL", ValueType.choice(Shell.class), "bash, zsh or fish");
  private static final Option<String> WORDS =
      Option.argument("WORD", ValueType.TEXT, "Used by the script: the words to complete, after --")
          .optional()
          .repeatable();

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("completion", "Print a completion script for bash, zsh or fish")
        .detail(
            "For bash, add to ~/.bashrc: eval \"$(ratectl completion bash)\". For zsh, add"
                + " to ~/.zshrc, after compinit: eval \"$(ratectl completion zsh)\". For fish,"
                + " save the script as ~/.config/fish/completions/ratectl.fish.")
        .with(SHELL, WORDS)
        .example("completion bash");
  }

  @Override
  public CommandResult run(Invocation call) {
    List<String> words = call.all(WORDS);
    if (words.isEmpty()) {
      return new Script(script(call.get(SHELL)));
    }
    CommandCompleter.Completions completions =
        new CommandCompleter(catalog, new RatectlHome(call.session().variables()))
            .complete(words.subList(0, words.size() - 1), words.get(words.size() - 1));
    return new CompletionResult(completions.files(), completions.proposals());
  }

  private static String script(Shell shell) {
    String name = "completion." + shell.name().toLowerCase(Locale.ROOT);
    try (InputStream in = CompletionCommand.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
