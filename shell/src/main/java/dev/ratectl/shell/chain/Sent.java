package dev.ratectl.shell.chain;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of an admin change that was sent, simulated, or found to be unnecessary.
 *
 * @param actions describes the actions that were needed, without those that would change nothing
 */
record Sent(
    boolean changed,
    @Nullable String signature,
    boolean dryRun,
    List<String> actions,
    @Nullable ConfigView before,
    @Nullable ConfigView after,
    @JsonUnwrapped Cost cost,
    @JsonIgnore String headline,
    @JsonIgnore @Nullable Plan plan)
    implements Changed {

  static Sent of(Plan plan, boolean changed, boolean dryRun, Cost cost, String headline) {
    GlobalConfig before = plan.before();
    return new Sent(
        changed,
        cost.lastSignature(),
        dryRun,
        plan.actions().stream().map(Action::describe).toList(),
        before == null ? null : ConfigView.of(before),
        ConfigView.of(plan.after()),
        cost,
        headline,
        plan);
  }

  @Override
  public void describe(Text text) {
    text.paragraph((changed ? Style.GOOD : Style.PLAIN).of(headline));
    if (plan != null && (changed || dryRun)) {
      PlanText.differences(text, plan);
    }
    cost.describe(text);
  }
}
