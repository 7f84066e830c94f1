package dev.ratectl.shell.framework.output;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Asks in whole lines, for a terminal that cannot move its cursor. Such a terminal echoes what is
 * typed by itself, so nothing can be hidden.
 *
 * @param readLine shows a prompt and returns the answer, or empty if the operator cancels
 */
public record LinePrompter(PrintWriter out, Function<String, Optional<String>> readLine)
    implements OperatorPrompter {

  @Override
  public boolean confirm(String question) {
    return readLine
        .apply(question + " " + YES_OR_NO + " ")
        .filter(OperatorPrompter::isYes)
        .isPresent();
  }

  @Override
  public Optional<String> ask(String question, UnaryOperator<String> echo) {
    return readLine.apply(question + " ");
  }

  @Override
  public List<Integer> select(String question, String headings, List<String> rows) {
    out.println(question);
    out.println("     " + headings);
    for (int index = 0; index < rows.size(); index++) {
      out.printf("%3d  %s%n", index + 1, rows.get(index));
    }
    while (true) {
      String answer = readLine.apply("Numbers, such as 1 3, or Enter for none: ").orElse("");
      List<String> words =
          Arrays.stream(answer.split("[\\s,]+", -1)).filter(word -> !word.isEmpty()).toList();
      if (words.stream().allMatch(word -> isRowNumber(word, rows.size()))) {
        return words.stream().map(word -> Integer.parseInt(word) - 1).distinct().sorted().toList();
      }
      out.println("Use only the numbers 1 to " + rows.size() + ".");
    }
  }

  private static boolean isRowNumber(String word, int rows) {
    return word.matches("[1-9][0-9]{0,8}") && Integer.parseInt(word) <= rows;
  }
}
