package dev.ratectl.rules.file;

import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.RulesException;
import java.util.List;

/** Every problem that was found. The message has a line for each. */
public final class InvalidRules extends RulesException {
  private final List<Problem> problems;

  InvalidRules(String source, List<Problem> problems) {
    super(
        Kind.BAD_INPUT,
        "invalid_rules",
        problems.stream().map(problem -> problem.in(source)).collect(joining("\n")),
        null);
    this.problems = List.copyOf(problems);
  }

  /** A problem past which nothing more can be read. */
  InvalidRules(String source, int line, String message) {
    this(source, List.of(new Problem(line, null, message)));
  }

  /** In the order of their lines. */
  public List<Problem> problems() {
    return problems;
  }
}
