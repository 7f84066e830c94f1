package dev.ratectl.rules.match;

import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Rule;
import java.util.List;

/** The result of matching a request against a rule set, before anything is counted. */
public sealed interface Match {
  /** The name to report: a rule's own, or one of the reserved names in {@link Rule}. */
  String rule();

  /** The address is in the {@code deny} list. */
  record Refused(Cidr entry) implements Match {
    @Override
    public String rule() {
      return Rule.DENY_LIST;
    }
  }

  /** The address is in the {@code allow} list, so nothing is counted. */
  record Exempt(Cidr entry) implements Match {
    @Override
    public String rule() {
      return Rule.ALLOW_LIST;
    }
  }

  /** The winning rule decides. Every matching shadow rule is also counted, independently. */
  record Limited(Charge winner, List<Charge> shadows) implements Match {
    @Override
    public String rule() {
      return winner.rule();
    }
  }
}
