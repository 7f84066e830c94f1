package dev.ratectl.rules.match;

import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Rule;
import java.util.List;

/** What a rule set makes of a request, before anything is counted. */
public sealed interface Match {
  /** The name to report: a rule's own, or one of the reserved names in {@link Rule}. */
  String rule();

  /** The address is in {@code deny}. */
  record Refused(Cidr entry) implements Match {
    @Override
    public String rule() {
      return Rule.DENY_LIST;
    }
  }

  /** The address is in {@code allow}, so nothing is counted. */
  record Exempt(Cidr entry) implements Match {
    @Override
    public String rule() {
      return Rule.ALLOW_LIST;
    }
  }

  /** The winner decides. Every shadow rule that matches is counted too, each by itself. */
  record Limited(Charge winner, List<Charge> shadows) implements Match {
    @Override
    public String rule() {
      return winner.rule();
    }
  }
}
