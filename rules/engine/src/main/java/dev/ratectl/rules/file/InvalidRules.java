package dev.ratectl.rules.file;

import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.RulesException;
import java.util.List;

/** Lists every problem that was found in some rules. The message has one line per problem. */
public final class InvalidRules extends RulesException {
  private final List<Problem> problems;

  InvalidRules(String source, List<Problem> problems) {
    super(
        Kind.BAD_INPUT,
        "invalid_rules",
        problems.stream().map(problem -> problem.format(source)).collect(joining("\n")),
        null);
    this.problems = List.copyOf(problems);
  }

  /** Creates the exception for a single problem that prevents any further reading. */
  InvalidRules(String source, int line, String message) {
    this(source, List.of(new Problem(line, null, message)));
  }

  /** Returns the problems, sorted by line. */
  public List<Problem> problems() {
    return problems;
  }
}
