package dev.ratectl.rules.enforce;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Target;
import java.util.List;

/**
 * What a caller has left under one rule.
 *
 * @param allowances one for each limit, starting with the main limit
 */
public record Usage(Charge charge, boolean shadow, List<Allowance> allowances) {
  /** Returns whether all callers share this counter. */
  public boolean isShared() {
    return charge.caller().kind() == Target.ALL;
  }

  public boolean isInUse() {
    return allowances.stream().anyMatch(left -> left.remaining() < left.limit().capacity());
  }
}
