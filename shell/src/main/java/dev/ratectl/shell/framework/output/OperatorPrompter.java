package dev.ratectl.shell.framework.output;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Asks the operator at a terminal. Commands reach it through {@link Console}, which has escaped
 * every text that it passes here.
 */
public interface OperatorPrompter {
  /** What follows the question in a confirmation prompt. The default is No. */
  String YES_OR_NO = "[y/N]";

  /** Whether an answer to a confirmation prompt agrees. Any other answer declines. */
  static boolean isYes(String answer) {
    return answer.strip().equalsIgnoreCase("y") || answer.strip().equalsIgnoreCase("yes");
  }

  boolean confirm(String question);

  /**
   * Reads one line of text. Empty if the operator cancels.
   *
   * @param echo turns what has been typed into what the screen shows, so that it can hide a secret
   */
  Optional<String> ask(String question, UnaryOperator<String> echo);

  /** The indexes of the rows that the operator ticks, in order. Empty if the operator cancels. */
  List<Integer> select(String question, String headings, List<String> rows);
}
