package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.parsing.CommandCompleter;
import java.nio.file.Path;
import java.util.List;
import org.jline.builtins.Completers;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Tab completion at the prompt. */
record TabCompleter(CommandCompleter completer) implements Completer {
  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    List<String> before = line.words().subList(0, line.wordIndex());
    CommandCompleter.Completions completions =
        completer.complete(before, line.word().substring(0, line.wordCursor()));
    for (CommandCompleter.Proposal proposal : completions.proposals()) {
      String word = proposal.word();
      String description = proposal.description().isEmpty() ? null : proposal.description();
      candidates.add(new Candidate(word, word, null, description, null, null, true));
    }
    if (before.isEmpty()) {
      PromptRunner.PROMPT_COMMANDS.forEach(word -> candidates.add(new Candidate(word)));
    }
    if (completions.files()) {
      new Completers.FilesCompleter(Path.of("").toAbsolutePath())
          .complete(reader, line, candidates);
    }
  }
}
