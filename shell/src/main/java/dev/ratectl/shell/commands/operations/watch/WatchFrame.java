package dev.ratectl.shell.commands.operations.watch;

import dev.ratectl.rules.stats.Traffic;
import dev.ratectl.shell.commands.operations.status.ChainStatusSnapshot;
import dev.ratectl.shell.commands.operations.status.Web2StatusSnapshot;
import dev.ratectl.shell.commands.operations.watch.SourcePoller.PollResult;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One screen, which fits 80 columns by 24 lines when there are no problems. A plane that is not set
 * up is null.
 */
record WatchFrame(
    Instant time,
    @Nullable String profile,
    @Nullable ChainSection chain,
    @Nullable Web2Section web2)
    implements CommandResult.ReadOnly {

  private static final String SPARKLINE_BARS = "▁▂▃▄▅▆▇█";
  private static final int MAX_CALLER_LENGTH = 44;

  record ChainSection(PollResult<ChainStatusSnapshot> state, PollResult<ChainTraffic> traffic) {}

  record Web2Section(PollResult<Web2StatusSnapshot> state, PollResult<Web2Traffic> traffic) {}

  /**
   * Whether every server has answered. A node that refuses to list wallets counts as having
   * answered.
   */
  boolean allAnswered() {
    Web2StatusSnapshot stores = web2 == null ? null : web2.state().value();
    return (chain == null || chain.state().value() != null)
        && (web2 == null || (stores != null && stores.problem().isEmpty()));
  }

  @Override
  public void describe(TextOutput text) {
    text.line(
        profile == null ? "No profile" : "Profile " + profile,
        Style.FAINT.of(" at " + time.truncatedTo(ChronoUnit.SECONDS)));
    if (chain != null) {
      describe(chain, text);
    }
    if (chain != null && web2 != null) {
      text.blank();
    }
    if (web2 != null) {
      describe(web2, text);
    }
  }

  private static void describe(ChainSection chain, TextOutput text) {
    ChainStatusSnapshot state = chain.state().value();
    String cluster = state == null || state.cluster() == null ? "" : ", " + state.cluster();
    text.line(Style.STRONG.of("Solana" + cluster), staleWarning(chain.state()));
    if (state == null) {
      describeUnknown(text, "  State", chain.state());
      return;
    }
    text.field("  State", state.paused() ? Style.BAD.of("PAUSED") : Style.GOOD.of("running"))
        .field("  Limit", state.limit());
    ChainTraffic traffic = chain.traffic().value();
    if (traffic == null) {
      describeUnknown(text, "  Wallets", chain.traffic());
      return;
    }
    text.field(
            "  Allowed",
            formatRate(traffic.allowedPerSecond()),
            Style.FAINT.of(" (denials leave no trace on chain)"))
        .field(
            "  Wallets",
            traffic.wallets() + " registered, " + traffic.atLimit() + " at their limit, ",
            traffic.blocked() + " blocked",
            staleWarning(chain.traffic()));
    String label = "  Busiest";
    for (ChainTraffic.WalletActivity wallet : traffic.busiest()) {
      text.field(
          label,
          wallet.wallet(),
          " +" + wallet.sinceStart(),
          Style.FAINT.of(" (" + wallet.totalRequests() + " in total)"));
      label = "";
    }
  }

  private static void describe(Web2Section web2, TextOutput text) {
    Web2StatusSnapshot state = web2.state().value();
    String namespace = state == null ? "" : ", namespace " + state.namespace();
    text.line(Style.STRONG.of("Web2" + namespace), staleWarning(web2.state()));
    if (state == null) {
      describeUnknown(text, "  State", web2.state());
    } else {
      state.describe(text);
    }
    Web2Traffic traffic = web2.traffic().value();
    if (traffic == null) {
      if (state == null || state.redis().reachable()) {
        describeUnknown(text, "  Requests", web2.traffic());
      }
      return;
    }
    List<Traffic.Counts> minutes = traffic.minutes();
    long maxRequests = minutes.stream().mapToLong(WatchFrame::requests).max().orElse(0);
    text.field(
            "  Requests",
            sparkline(minutes, WatchFrame::requests, maxRequests, Style.ACCENT),
            formatRate(traffic.requestsPerSecond()),
            staleWarning(web2.traffic()))
        .field(
            "  Denied",
            sparkline(minutes, Traffic.Counts::denied, maxRequests, Style.WARN),
            formatRate(traffic.deniedPerSecond()));
    String label = "  Offenders";
    for (Web2Traffic.Offender offender : traffic.offenders()) {
      text.field(
          label,
          offender.kind() + " ",
          truncate(offender.caller()),
          Style.FAINT.of(" " + offender.denied() + " denied"));
      label = "";
    }
    long maxUndercount = Math.max(traffic.ipMaxUndercount(), traffic.userMaxUndercount());
    if (maxUndercount > 0) {
      text.field(
          label,
          Style.FAINT.of(
              "With so many callers, a count may be up to " + maxUndercount + " too low."));
    }
  }

  private static void describeUnknown(TextOutput text, String label, PollResult<?> latest) {
    String problem = latest.problem();
    text.field(label, Style.WARN.of("unknown"), " ", problem == null ? "No answer yet." : problem);
  }

  private static Object staleWarning(PollResult<?> latest) {
    return latest.overdueSeconds() == 0 || latest.value() == null
        ? ""
        : Style.WARN.of("  STALE: no answer for " + latest.overdueSeconds() + "s");
  }

  private static String formatRate(@Nullable Double perSecond) {
    return perSecond == null
        ? "measuring"
        : String.format(Locale.ROOT, "%,.1f per second", perSecond);
  }

  /**
   * A sparkline with one column per minute, followed by the total. A dot marks a minute with a
   * count of zero.
   */
  private static List<Object> sparkline(
      List<Traffic.Counts> minutes,
      ToLongFunction<Traffic.Counts> metric,
      long maxRequests,
      Style style) {
    StringBuilder columns = new StringBuilder();
    long sum = 0;
    for (Traffic.Counts minute : minutes) {
      long count = metric.applyAsLong(minute);
      columns.append(
          count == 0
              ? '·'
              : SPARKLINE_BARS.charAt((int) ((count * SPARKLINE_BARS.length() - 1) / maxRequests)));
      sum += count;
    }
    return List.of(
        style.of(columns),
        String.format(
            Locale.ROOT, " %,d in %d min, now ", sum, Web2Traffic.HISTORY_PERIOD.toMinutes()));
  }

  private static long requests(Traffic.Counts minute) {
    return minute.allowed() + minute.denied();
  }

  private static String truncate(String caller) {
    return caller.codePointCount(0, caller.length()) <= MAX_CALLER_LENGTH
        ? caller
        : caller.substring(0, caller.offsetByCodePoints(0, MAX_CALLER_LENGTH - 1)) + "…";
  }
}
