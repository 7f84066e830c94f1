package dev.ratectl.rules.enforce;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.model.Charge;
import java.util.List;

/**
 * What a caller has left under one rule.
 *
 * @param allowances one for each limit, starting with the main limit
 */
public record Usage(Charge charge, boolean shadow, List<Allowance> allowances) {
  public boolean isInUse() {
    return allowances.stream().anyMatch(left -> left.remaining() < left.limit().capacity());
  }
}
