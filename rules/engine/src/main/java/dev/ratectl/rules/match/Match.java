package dev.ratectl.rules.match;

import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Rule;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;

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

  /** An exempt rule matches, so nothing is counted. */
  record ExemptByRule(String rule) implements Match {}

  /** The request has more than one value of the header that this rule would count by. */
  record RepeatedHeader(String rule, String header) implements Match {}

  /**
   * The request must pass the winning rule of every layer. Every matching shadow rule is also
   * counted, independently.
   *
   * @param winner the charge of the default layer
   * @param layers the charges of the named layers that have a match, in the order of their names
   */
  record Limited(Charge winner, List<Charge> shadows, List<Charge> layers) implements Match {
    public Limited(Charge winner, List<Charge> shadows) {
      this(winner, shadows, List.of());
    }

    /**
     * Returns the charges that the request spends from all or none of, the default layer's first.
     */
    @ApiStatus.Internal
    public List<Charge> enforced() {
      if (layers.isEmpty()) {
        return List.of(winner);
      }
      List<Charge> charges = new ArrayList<>(1 + layers.size());
      charges.add(winner);
      charges.addAll(layers);
      return charges;
    }

    @Override
    public String rule() {
      return winner.rule();
    }
  }
}
