package dev.ratectl.rules.model;

import java.util.List;

/**
 * A request's headers, or the claims of its verified token. A value is looked up only when a rule
 * or a block needs it, on the thread that asks for the decision.
 */
@FunctionalInterface
public interface RequestValues {
  RequestValues NONE = name -> List.of();

  /**
   * Returns every value that has this name, or an empty list. Headers are asked for in lower case,
   * and claims as a rule spells them.
   */
  List<String> get(String name);
}
