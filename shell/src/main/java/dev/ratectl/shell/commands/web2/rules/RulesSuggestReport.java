package dev.ratectl.shell.commands.web2.rules;

import static dev.ratectl.shell.commands.web2.rules.RulesCommands.pluralise;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.rules.replay.ReplayResult.CallerCount;
import dev.ratectl.rules.suggest.LimitSuggestion;
import dev.ratectl.rules.suggest.LimitSuggestion.Basis;
import dev.ratectl.rules.suggest.RuleSuggestion;
import dev.ratectl.rules.suggest.SuggestionResult;
import dev.ratectl.shell.commands.web2.support.LogArguments;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code rules suggest}.
 *
 * @param proposed whether the rules were proposed too, and not only their limits
 * @param file where the rules were saved, if anywhere
 */
record RulesSuggestReport(
    SuggestionResult result, boolean proposed, @Nullable Path file, boolean dryRun)
    implements CommandResult.ReadOnly {

  record Json(
      long requests,
      long skippedLines,
      Instant from,
      Instant to,
      BigDecimal percentile,
      List<RulesSuggestEntry> suggestions,
      List<String> unmatched,
      @Nullable Path file,
      boolean dryRun,
      List<String> warnings) {}

  @Override
  public Object json() {
    LogSummary log = result.log();
    return new Json(
        log.requests(),
        log.skippedLines(),
        log.from(),
        log.to(),
        result.percentile().value(),
        result.suggestions().stream()
            .map(each -> RulesSuggestEntry.of(each, ruleOf(each), proposed))
            .toList(),
        result.unmatched(),
        file,
        dryRun,
        result.warnings());
  }

  @Override
  public Optional<CommandException> problem() {
    return LogArguments.problem(result.log());
  }

  @Override
  public void describe(TextOutput text) {
    LogSummary log = result.log();
    text.field("Format", log.formats());
    text.field(
        "Requests", log.requests(), Style.FAINT.of(" from " + log.from() + " to " + log.to()));
    if (!result.suggestions().isEmpty()) {
      writeLimits(text.blank());
      writeDenials(text.blank());
    }
    writeNotes(text.blank());
    writeNextStep(text.blank());
  }

  private void writeLimits(TextOutput text) {
    text.paragraph(
        "A caller's peak is the most requests that it made in one window. The suggested limit is the ",
        result.percentile(),
        " of the peaks.");
    text.blank()
        .table(
            "RULE", proposed ? "MATCHES" : "PRESENT", "CALLERS", "P50", "P99", "MAX", "SUGGESTED");
    for (RuleSuggestion suggestion : result.suggestions()) {
      for (int i = 0; i < suggestion.limits().size(); i++) {
        LimitSuggestion limit = suggestion.limits().get(i);
        text.row(
            i == 0 ? label(suggestion) : Style.FAINT.of("(also)"),
            proposed ? matches(suggestion) : limit.present(),
            callers(suggestion),
            limit.p50(),
            limit.p99(),
            limit.max(),
            Style.STRONG.of(limit.suggested().toString()));
      }
    }
  }

  private void writeDenials(TextOutput text) {
    List<RuleSuggestion> denying =
        result.suggestions().stream().filter(each -> each.wouldDeny().requests() > 0).toList();
    if (denying.isEmpty()) {
      text.paragraph("The suggested limits would deny no request in the log.");
      return;
    }
    text.table("RULE", "WOULD DENY", "MOST DENIED", "REQUESTS");
    for (RuleSuggestion suggestion : denying) {
      RuleSuggestion.Denials denied = suggestion.wouldDeny();
      for (int i = 0; i < denied.mostDenied().size(); i++) {
        CallerCount caller = denied.mostDenied().get(i);
        text.row(
            i == 0 ? label(suggestion) : "",
            i == 0 ? totals(suggestion) : "",
            caller.caller(),
            caller.requests());
      }
    }
  }

  private void writeNotes(TextOutput text) {
    List<String> raised =
        result.suggestions().stream()
            .filter(each -> each.mainLimit().basis() == Basis.MINIMUM)
            .map(each -> each.rule().name())
            .toList();
    if (!raised.isEmpty()) {
      text.paragraph(
          "Raised above the ",
          result.percentile(),
          ", to allow for retries: ",
          String.join(", ", raised),
          ".");
    }
    if (!result.unmatched().isEmpty()) {
      text.paragraph(
          "Counted no request, so there is no suggestion: ",
          String.join(", ", result.unmatched()),
          ".");
    }
    text.paragraph(
        proposed
            ? "The rules are shadow rules: each counts every request that it matches, and denies"
                + " none. Only the fallback is enforced, so it is at least twice the highest peak."
            : "The denials are those of a replay with all the suggested limits.");
  }

  private void writeNextStep(TextOutput text) {
    if (file == null) {
      text.paragraph("To save the rules with these limits, add --to FILE.");
      return;
    }
    new RuleFileOutput.Saved(file, result.rules().rules().size(), dryRun).describe(text);
    if (!dryRun) {
      text.paragraph(
          proposed
              ? "Review the file, then apply it with `rules sync`, which replaces all live rules."
              : "Enforced rules stay enforced, so read `rules diff` before `rules sync`.");
    }
  }

  private Object label(RuleSuggestion suggestion) {
    String name = suggestion.rule().name();
    return suggestion.rule().shadow() && !proposed
        ? List.of(name, Style.ACCENT.of(" (shadow)"))
        : name;
  }

  private String matches(RuleSuggestion suggestion) {
    Rule rule = ruleOf(suggestion);
    return rule == null || rule.endpoint() == null
        ? "everything"
        : (String.join(",", rule.methods()) + " " + rule.endpoint()).strip();
  }

  private static Object callers(RuleSuggestion suggestion) {
    if (suggestion.rule().shared()) {
      return "all";
    }
    return suggestion.tooFewCallers()
        ? List.of(suggestion.callers(), Style.WARN.of(" (few)"))
        : suggestion.callers();
  }

  private static String totals(RuleSuggestion suggestion) {
    RuleSuggestion.Denials denied = suggestion.wouldDeny();
    String requests = denied.requests() + " of " + pluralise(suggestion.requests(), "request");
    return suggestion.rule().shared()
        ? requests
        : pluralise(denied.callers(), "caller") + ", " + requests;
  }

  private @Nullable Rule ruleOf(RuleSuggestion suggestion) {
    return result.rules().find(suggestion.rule().name()).orElse(null);
  }
}
