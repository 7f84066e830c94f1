package dev.ratectl.shell.commands.chain.support;

import static java.util.Objects.requireNonNull;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes a plan in words, for the confirmation prompt, the dry run and the result. */
final class AdminPlanFormatter {
  private static final int MAX_LISTED_WALLETS = 10;

  private AdminPlanFormatter() {}

  /** A summary in the imperative, such as {@code set burst 7, then block 12 wallets}. */
  static String summary(List<Action> actions) {
    var steps = new ArrayList<String>();
    int start = 0;
    while (start < actions.size()) {
      Action first = actions.get(start);
      int end = start + 1;
      while (end < actions.size() && isSameStep(first, actions.get(end))) {
        end++;
      }
      steps.add(
          end - start > 1 && first instanceof Action.SetBlocked set
              ? (set.blocked() ? "block " : "unblock ") + (end - start) + " wallets"
              : first.describe());
      start = end;
    }
    return String.join(", then ", steps);
  }

  private static boolean isSameStep(Action one, Action other) {
    return one instanceof Action.SetBlocked first
        && other instanceof Action.SetBlocked second
        && first.blocked() == second.blocked();
  }

  static String confirmationPrompt(List<Action> actions) {
    String summary = summary(actions);
    return Character.toUpperCase(summary.charAt(0)) + summary.substring(1) + "?";
  }

  /** Writes the old and new value of everything that the plan changes. */
  static void describeChanges(TextOutput text, Plan plan) {
    GlobalConfigView after = GlobalConfigView.of(plan.after());
    GlobalConfig old = plan.before();
    Map<String, String> before = old == null ? Map.of() : GlobalConfigView.of(old).labelledFields();
    after
        .labelledFields()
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
      describeWallet(text, plan.actions().get(0), plan);
    } else if (!plan.actions().isEmpty()) {
      describeWallets(text, plan);
    }
  }

  private static void describeWallets(TextOutput text, Plan plan) {
    text.table("WALLET", "STATE");
    for (Action action : plan.actions().stream().limit(MAX_LISTED_WALLETS).toList()) {
      if (action instanceof Action.SetBlocked set) {
        text.row(set.wallet(), transition(set, plan));
      }
    }
    if (plan.actions().size() > MAX_LISTED_WALLETS) {
      text.line("and ", plan.actions().size() - MAX_LISTED_WALLETS, " more");
    }
  }

  private static List<Object> transition(Action.SetBlocked set, Plan plan) {
    return List.of(
        blockState(plan.buckets().get(set.wallet())),
        " -> ",
        Style.STRONG.of(set.blocked() ? "blocked" : "not blocked"));
  }

  /**
   * Leaves out the wallet's address, which the headline or the confirmation prompt already shows.
   */
  private static void describeWallet(TextOutput text, Action action, Plan plan) {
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

  private static String blockState(@Nullable ClientBucket bucket) {
    if (bucket == null) {
      return "not registered";
    }
    return bucket.blocked() ? "blocked" : "not blocked";
  }
}
