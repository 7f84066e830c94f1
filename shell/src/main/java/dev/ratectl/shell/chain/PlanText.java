package dev.ratectl.shell.chain;

import static java.util.Objects.requireNonNull;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes a plan in words, for the confirmation prompt, the dry run and the result. */
final class PlanText {
  private static final int MOST_LISTED = 10;

  private PlanText() {}

  /** A summary in the imperative, such as {@code block 12 wallets}. */
  static String order(List<Action> actions) {
    if (actions.size() > 1
        && actions.get(0) instanceof Action.SetBlocked first
        && actions.stream()
            .allMatch(
                a -> a instanceof Action.SetBlocked set && set.blocked() == first.blocked())) {
      return (first.blocked() ? "block " : "unblock ") + actions.size() + " wallets";
    }
    var orders = new ArrayList<String>();
    for (Action action : actions) {
      orders.add(action.describe());
    }
    return String.join(", then ", orders);
  }

  static String question(List<Action> actions) {
    String order = order(actions);
    return Character.toUpperCase(order.charAt(0)) + order.substring(1) + "?";
  }

  /** Writes the old and new value of everything that the plan changes. */
  static void differences(Text text, Plan plan) {
    ConfigView after = ConfigView.of(plan.after());
    GlobalConfig old = plan.before();
    Map<String, String> before = old == null ? Map.of() : ConfigView.of(old).fields();
    after
        .fields()
        .forEach(
            (label, value) -> {
              if (old == null) {
                text.field(label, value);
              } else if (!value.equals(before.get(label))) {
                text.field(label, before.get(label), " -> ", Style.STRONG.of(value));
              }
            });
    if (old == null || !old.limits().equals(plan.after().limits())) {
      text.field("In effect", after.inEffect());
    }
    if (plan.actions().size() == 1) {
      wallet(text, plan.actions().get(0), plan);
    } else if (!plan.actions().isEmpty()) {
      wallets(text, plan);
    }
  }

  private static void wallets(Text text, Plan plan) {
    text.table("WALLET", "STATE");
    for (Action action : plan.actions().stream().limit(MOST_LISTED).toList()) {
      if (action instanceof Action.SetBlocked set) {
        text.row(set.wallet(), transition(set, plan));
      }
    }
    if (plan.actions().size() > MOST_LISTED) {
      text.line("and ", plan.actions().size() - MOST_LISTED, " more");
    }
  }

  private static List<Object> transition(Action.SetBlocked set, Plan plan) {
    return List.of(
        standing(plan.buckets().get(set.wallet())),
        " -> ",
        Style.STRONG.of(set.blocked() ? "blocked" : "not blocked"));
  }

  /**
   * Leaves out the wallet's address, which the headline or the confirmation prompt already shows.
   */
  private static void wallet(Text text, Action action, Plan plan) {
    if (action instanceof Action.SetBlocked set) {
      text.field("State", transition(set, plan));
    } else if (action instanceof Action.Reset reset) {
      ClientBucket bucket = requireNonNull(plan.buckets().get(reset.wallet()));
      text.field("Request count", bucket.requestCount(), " -> ", Style.STRONG.of(0));
      if (bucket.blocked()) {
        text.field("State", "blocked -> ", Style.STRONG.of("not blocked"));
      }
    }
  }

  private static String standing(@Nullable ClientBucket bucket) {
    if (bucket == null) {
      return "not registered";
    }
    return bucket.blocked() ? "blocked" : "not blocked";
  }
}
