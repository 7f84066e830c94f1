package dev.ratectl.rules.file;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Collects problems and warnings while a document is read, so that all are reported together.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class ProblemCollector {
  private static final int MAX_PROBLEMS = 1000;

  private final String source;
  private final List<Problem> problems = new ArrayList<>();
  private final List<Problem> warnings = new ArrayList<>();

  public ProblemCollector(String source) {
    this.source = source;
  }

  public void addProblem(int line, @Nullable String key, String message) {
    if (problems.size() == MAX_PROBLEMS) {
      problems.add(new Problem(line, null, "stopped here, after " + MAX_PROBLEMS + " problems."));
      throwIfAny();
    }
    problems.add(new Problem(line, key, message));
  }

  public void addWarning(int line, String message) {
    warnings.add(new Problem(line, null, message));
  }

  int problemCount() {
    return problems.size();
  }

  public List<String> warnings() {
    return warnings.stream()
        .sorted(Comparator.comparingInt(Problem::line))
        .map(warning -> warning.format(source))
        .toList();
  }

  public void throwIfAny() {
    if (!problems.isEmpty()) {
      problems.sort(Comparator.comparingInt(Problem::line));
      throw new InvalidRules(source, problems);
    }
  }
}
