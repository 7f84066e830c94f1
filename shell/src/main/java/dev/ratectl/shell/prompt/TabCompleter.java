package dev.ratectl.shell.prompt;

import dev.ratectl.shell.cli.Completions;
import java.nio.file.Path;
import java.util.List;
import org.jline.builtins.Completers;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Tab completion at the prompt. */
record TabCompleter(Completions completions) implements Completer {
  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    List<String> before = line.words().subList(0, line.wordIndex());
    Completions.Offer offer =
        completions.offer(before, line.word().substring(0, line.wordCursor()));
    for (Completions.Proposal proposal : offer.proposals()) {
      String word = proposal.word();
      String description = proposal.description().isEmpty() ? null : proposal.description();
      candidates.add(new Candidate(word, word, null, description, null, null, true));
    }
    if (before.isEmpty()) {
      PromptRunner.OWN_WORDS.forEach(word -> candidates.add(new Candidate(word)));
    }
    if (offer.files()) {
      new Completers.FilesCompleter(Path.of("").toAbsolutePath())
          .complete(reader, line, candidates);
    }
  }
}
