package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code rules replay}.
 *
 * @param against the baseline that {@code change} compares with; both are null if there was none
 */
record ReplayReport(
    long requests,
    long allowed,
    long denied,
    long skippedLines,
    long lateLines,
    Instant from,
    Instant to,
    Map<String, ReplayResult.RuleCount> rules,
    List<ReplayResult.CallerCount> mostDenied,
    @Nullable String against,
    ReplayResult.@Nullable Shift change,
    List<String> warnings)
    implements CommandResult.ReadOnly {

  static ReplayReport of(ReplayResult result, @Nullable String against) {
    LogSummary log = result.log();
    return new ReplayReport(
        log.requests(),
        result.allowed(),
        result.denied(),
        log.skippedLines(),
        log.lateLines(),
        log.from(),
        log.to(),
        result.rules(),
        result.mostDenied(),
        against,
        result.shift(),
        result.warnings());
  }

  @Override
  public void describe(TextOutput text) {
    text.field("Requests", requests, Style.FAINT.of(" from " + from + " to " + to));
    text.field("Allowed", allowed, " (", formatPercent(allowed, requests), ")");
    text.field("Denied", denied, " (", formatPercent(denied, requests), ")");
    if (skippedLines > 0) {
      text.field("Skipped", RulesCommands.pluralise(skippedLines, "line"));
    }
    text.blank().table("RULE", "ALLOWED", "DENIED", "SHARE DENIED");
    rules.forEach(
        (name, count) ->
            text.row(
                count.shadow() ? List.of(name, Style.ACCENT.of(" (shadow)")) : name,
                count.allowed(),
                count.denied(),
                formatPercent(count.denied(), count.allowed() + count.denied())));
    writeCallerTable(text, "MOST DENIED", mostDenied);
    if (change != null) {
      text.blank().heading("Compared with " + against);
      text.field("Newly denied", change.newlyDenied());
      text.field("Newly allowed", change.newlyAllowed());
      writeCallerTable(text, "NEWLY DENIED", change.mostNewlyDenied());
      writeCallerTable(text, "NEWLY ALLOWED", change.mostNewlyAllowed());
    }
  }

  private static void writeCallerTable(
      TextOutput text, String title, List<ReplayResult.CallerCount> callers) {
    if (!callers.isEmpty()) {
      text.blank().table(title, "REQUESTS");
      callers.forEach(each -> text.row(each.caller(), each.requests()));
    }
  }

  /** Formats a percentage. It shows 0% or 100% only when that is exact. */
  private static @Nullable String formatPercent(long part, long whole) {
    if (whole == 0) {
      return null;
    }
    double percent = 100.0 * part / whole;
    if (part > 0 && percent < 0.1) {
      return "<0.1%";
    }
    return part < whole && percent > 99.9
        ? ">99.9%"
        : String.format(Locale.ROOT, "%.1f%%", percent);
  }
}
