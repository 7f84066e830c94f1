package dev.ratectl.shell.commands.chain.support;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of an admin change that was sent, simulated, or found to be unnecessary.
 *
 * @param actions describes the actions that were needed, without those that would change nothing
 */
public record AdminChangeResult(
    boolean changed,
    @Nullable String signature,
    boolean dryRun,
    List<String> actions,
    @Nullable GlobalConfigView before,
    @Nullable GlobalConfigView after,
    @JsonUnwrapped TransactionCost cost,
    @JsonIgnore String headline,
    @JsonIgnore @Nullable Plan plan)
    implements ChainChangeResult {

  static AdminChangeResult of(
      Plan plan, boolean changed, boolean dryRun, TransactionCost cost, String headline) {
    GlobalConfig before = plan.before();
    return new AdminChangeResult(
        changed,
        cost.lastSignature(),
        dryRun,
        plan.actions().stream().map(Action::describe).toList(),
        before == null ? null : GlobalConfigView.of(before),
        GlobalConfigView.of(plan.after()),
        cost,
        headline,
        plan);
  }

  @Override
  public void describe(TextOutput text) {
    text.paragraph((changed ? Style.GOOD : Style.PLAIN).of(headline));
    if (plan != null && (changed || dryRun)) {
      AdminPlanFormatter.describeChanges(text, plan);
    }
    cost.describe(text);
  }
}
