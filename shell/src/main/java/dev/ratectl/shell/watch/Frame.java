package dev.ratectl.shell.watch;

import dev.ratectl.rules.stats.Traffic;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.status.ChainReading;
import dev.ratectl.shell.status.Web2Reading;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import dev.ratectl.shell.watch.Feed.Latest;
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
record Frame(Instant time, @Nullable String profile, @Nullable Chain chain, @Nullable Web2 web2)
    implements Result {

  private static final String LEVELS = "▁▂▃▄▅▆▇█";
  private static final int LONGEST_CALLER = 44;

  record Chain(Latest<ChainReading> state, Latest<ChainTraffic> traffic) {}

  record Web2(Latest<Web2Reading> state, Latest<Web2Traffic> traffic) {}

  /**
   * Whether every server has answered. A node that refuses to list wallets counts as having
   * answered.
   */
  boolean allAnswered() {
    Web2Reading stores = web2 == null ? null : web2.state().value();
    return (chain == null || chain.state().value() != null)
        && (web2 == null || (stores != null && stores.problem().isEmpty()));
  }

  @Override
  public void describe(Text text) {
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

  private static void describe(Chain chain, Text text) {
    ChainReading state = chain.state().value();
    String cluster = state == null || state.cluster() == null ? "" : ", " + state.cluster();
    text.line(Style.STRONG.of("Solana" + cluster), overdue(chain.state()));
    if (state == null) {
      unknown(text, "  State", chain.state());
      return;
    }
    text.field("  State", state.paused() ? Style.BAD.of("PAUSED") : Style.GOOD.of("running"))
        .field("  Limit", state.limit());
    ChainTraffic traffic = chain.traffic().value();
    if (traffic == null) {
      unknown(text, "  Wallets", chain.traffic());
      return;
    }
    text.field(
            "  Allowed",
            rate(traffic.allowedPerSecond()),
            Style.FAINT.of(" (denials leave no trace on chain)"))
        .field(
            "  Wallets",
            traffic.wallets() + " registered, " + traffic.atLimit() + " at their limit, ",
            traffic.blocked() + " blocked",
            overdue(chain.traffic()));
    String label = "  Busiest";
    for (ChainTraffic.Wallet wallet : traffic.busiest()) {
      text.field(
          label,
          wallet.wallet(),
          " +" + wallet.sinceStart(),
          Style.FAINT.of(" (" + wallet.totalRequests() + " in total)"));
      label = "";
    }
  }

  private static void describe(Web2 web2, Text text) {
    Web2Reading state = web2.state().value();
    String namespace = state == null ? "" : ", namespace " + state.namespace();
    text.line(Style.STRONG.of("Web2" + namespace), overdue(web2.state()));
    if (state == null) {
      unknown(text, "  State", web2.state());
    } else {
      state.describe(text);
    }
    Web2Traffic traffic = web2.traffic().value();
    if (traffic == null) {
      if (state == null || state.redis().reachable()) {
        unknown(text, "  Requests", web2.traffic());
      }
      return;
    }
    List<Traffic.Counts> minutes = traffic.minutes();
    long most = minutes.stream().mapToLong(Frame::requests).max().orElse(0);
    text.field(
            "  Requests",
            history(minutes, Frame::requests, most, Style.ACCENT),
            rate(traffic.requestsPerSecond()),
            overdue(web2.traffic()))
        .field(
            "  Denied",
            history(minutes, Traffic.Counts::denied, most, Style.WARN),
            rate(traffic.deniedPerSecond()));
    String label = "  Offenders";
    for (Web2Traffic.Offender offender : traffic.offenders()) {
      text.field(
          label,
          offender.kind() + " ",
          shortened(offender.caller()),
          Style.FAINT.of(" " + offender.denied() + " denied"));
      label = "";
    }
  }

  private static void unknown(Text text, String label, Latest<?> latest) {
    String problem = latest.problem();
    text.field(label, Style.WARN.of("unknown"), " ", problem == null ? "No answer yet." : problem);
  }

  private static Object overdue(Latest<?> latest) {
    return latest.overdueSeconds() == 0 || latest.value() == null
        ? ""
        : Style.WARN.of("  STALE: no answer for " + latest.overdueSeconds() + "s");
  }

  private static String rate(@Nullable Double perSecond) {
    return perSecond == null
        ? "measuring"
        : String.format(Locale.ROOT, "%,.1f per second", perSecond);
  }

  /**
   * A sparkline with one column per minute, followed by the total. A dot marks a minute with a
   * count of zero.
   */
  private static List<Object> history(
      List<Traffic.Counts> minutes, ToLongFunction<Traffic.Counts> figure, long most, Style style) {
    StringBuilder columns = new StringBuilder();
    long sum = 0;
    for (Traffic.Counts minute : minutes) {
      long count = figure.applyAsLong(minute);
      columns.append(
          count == 0 ? '·' : LEVELS.charAt((int) ((count * LEVELS.length() - 1) / most)));
      sum += count;
    }
    return List.of(
        style.of(columns),
        String.format(Locale.ROOT, " %,d in %d min, now ", sum, Web2Traffic.RECENT.toMinutes()));
  }

  private static long requests(Traffic.Counts minute) {
    return minute.allowed() + minute.denied();
  }

  private static String shortened(String caller) {
    return caller.codePointCount(0, caller.length()) <= LONGEST_CALLER
        ? caller
        : caller.substring(0, caller.offsetByCodePoints(0, LONGEST_CALLER - 1)) + "…";
  }
}
