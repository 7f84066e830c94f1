package dev.ratectl.shell.commands.chain.config.file;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.sync.SettingDifference;
import dev.ratectl.chain.sync.StateDiff;
import dev.ratectl.shell.commands.chain.support.TransactionCost;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The differences, as {@code chain diff} and {@code chain sync} print them. The marks are those of
 * {@code rules diff}, and ! is for a difference that a sync does not remove.
 *
 * @param paused is never a difference
 */
record StateDiffView(
    List<SettingDifference> differences,
    List<String> block,
    List<String> unblock,
    boolean paused,
    @JsonIgnore StateDiff diff) {
  private static final int MAX_LISTED_WALLETS = 20;

  static StateDiffView of(StateDiff diff) {
    GlobalConfig live = diff.live();
    return new StateDiffView(
        diff.differences(),
        diff.toBlock().stream().map(Address::toString).toList(),
        diff.toUnblock().stream().map(Address::toString).toList(),
        live != null && live.paused(),
        diff);
  }

  void describe(TextOutput text) {
    for (SettingDifference each : differences) {
      Style.Span field =
          each.manualStep() != null
              ? Style.BAD.of("! " + each.field())
              : each.before() == null
                  ? Style.GOOD.of("+ " + each.field())
                  : Style.WARN.of("~ " + each.field());
      text.line(field, ": ", each.before() == null ? "" : each.before() + " -> ", each.after());
    }
    describeWallets(text, Style.GOOD.of("+ blocked"), block, "block");
    describeWallets(text, Style.BAD.of("- blocked"), unblock, "unblock");
  }

  /** The limits that the file leaves out can cap the ones that it changes. */
  void describeEffect(TextOutput text) {
    Plan plan = diff.plan();
    GlobalConfig live = diff.live();
    if (plan != null && (live == null || !live.limits().equals(plan.after().limits()))) {
      text.field("New limit", plan.after().limits().inEffect());
    }
    if (paused) {
      text.field("State", Style.WARN.of("paused"), ", which only `resume` changes");
    }
  }

  /** What someone who approves a sync must see. */
  void preview(TextOutput text) {
    describe(text);
    describeEffect(text);
    Plan plan = diff.plan();
    TransactionCost.of(List.of(), 0, plan == null ? 0 : plan.rent()).describe(text);
  }

  /** What differs, for example {@code 2 settings and 4 blocked wallets}. */
  String extent() {
    return listCounts(block.size() + unblock.size(), 0);
  }

  /** What a sync does, for example {@code 2 settings, 1 blocked wallet and 3 unblocked wallets}. */
  String summary() {
    return listCounts(block.size(), unblock.size());
  }

  private String listCounts(int blocked, int unblocked) {
    var parts = new ArrayList<String>();
    if (!differences.isEmpty()) {
      parts.add(ChainFileCommands.count(differences.size(), "setting"));
    }
    if (blocked > 0) {
      parts.add(ChainFileCommands.count(blocked, "blocked wallet"));
    }
    if (unblocked > 0) {
      parts.add(ChainFileCommands.count(unblocked, "unblocked wallet"));
    }
    return String.join(", ", parts).replaceFirst(", ([^,]*)$", " and $1");
  }

  private static void describeWallets(
      TextOutput text, Style.Span mark, List<String> wallets, String verb) {
    wallets.stream().limit(MAX_LISTED_WALLETS).forEach(wallet -> text.line(mark, ": ", wallet));
    if (wallets.size() > MAX_LISTED_WALLETS) {
      String more = String.format(Locale.ROOT, "%,d", wallets.size() - MAX_LISTED_WALLETS);
      text.line("  and ", more, " more to ", verb, ", which -o json lists");
    }
  }
}
