package dev.ratectl.shell.commands.web2.rules;

import static dev.ratectl.shell.report.ReportFormat.percent;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.replay.LogFileSummary;
import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code rules replay}.
 *
 * @param against the baseline that {@code change} compares with; both are null if there was none
 * @param format every format that was found
 * @param unmatchable the rules that can never match, each with what the log lacks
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
    List<String> warnings,
    String format,
    List<LogFile> files,
    Map<String, String> unmatchable,
    @JsonIgnore Optional<CommandException> problem)
    implements CommandResult.ReadOnly {
  private static final int MAX_FILES_LISTED = 20;

  /**
   * One file of the log.
   *
   * @param format null if it held no request
   * @param problem why it could not be read to its end, or null
   */
  record LogFile(
      String name,
      @Nullable String format,
      long requests,
      long skippedLines,
      @Nullable String problem) {
    static LogFile of(LogFileSummary file) {
      String format = file.formats().isEmpty() ? null : String.join(", ", file.formats());
      return new LogFile(file.name(), format, file.requests(), file.skippedLines(), file.problem());
    }
  }

  static ReplayReport of(
      ReplayResult result, @Nullable String against, Optional<CommandException> problem) {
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
        result.warnings(),
        log.formats(),
        log.files().stream().map(LogFile::of).toList(),
        result.unmatchable(),
        problem);
  }

  @Override
  public void describe(TextOutput text) {
    text.field("Format", format);
    if (files.stream().anyMatch(file -> file.problem() != null)) {
      text.field("Incomplete", "part of the log could not be read");
    }
    text.field("Requests", requests, Style.FAINT.of(" from " + from + " to " + to));
    text.field("Allowed", allowed, " (", percent(allowed, requests), ")");
    text.field("Denied", denied, " (", percent(denied, requests), ")");
    if (skippedLines > 0) {
      text.field("Skipped", RulesCommands.pluralise(skippedLines, "line"));
    }
    if (files.size() > 1) {
      writeFileTable(text);
    }
    writeRuleTable(text);
    writeCallerTable(text, "MOST DENIED", mostDenied);
    if (change != null) {
      text.blank().heading("Compared with " + against);
      text.field("Newly denied", change.newlyDenied());
      text.field("Newly allowed", change.newlyAllowed());
      writeCallerTable(text, "NEWLY DENIED", change.mostNewlyDenied());
      writeCallerTable(text, "NEWLY ALLOWED", change.mostNewlyAllowed());
    }
  }

  /** Of a long list, it shows one row for all the files of each format. */
  private void writeFileTable(TextOutput text) {
    boolean grouped = files.size() > MAX_FILES_LISTED;
    Map<String, List<LogFile>> rows = new LinkedHashMap<>();
    for (LogFile file : files) {
      String key = grouped ? formatOf(file) : file.name();
      rows.computeIfAbsent(key, unused -> new ArrayList<>()).add(file);
    }
    text.blank().table("FILE", "FORMAT", "REQUESTS", "SKIPPED");
    for (List<LogFile> row : rows.values()) {
      text.row(
          row.size() == 1 ? row.get(0).name() : row.size() + " files",
          formatOf(row.get(0)),
          row.stream().mapToLong(LogFile::requests).sum(),
          row.stream().mapToLong(LogFile::skippedLines).sum());
    }
  }

  private static String formatOf(LogFile file) {
    if (file.format() != null) {
      return file.format() + (file.problem() == null ? "" : " (incomplete)");
    }
    if (file.problem() != null) {
      return "unreadable";
    }
    return file.skippedLines() == 0 ? "empty" : "not recognised";
  }

  private void writeRuleTable(TextOutput text) {
    boolean layered = rules.values().stream().anyMatch(count -> count.layer() != null);
    List<String> headings = new ArrayList<>(List.of("RULE", "ALLOWED", "DENIED", "SHARE DENIED"));
    if (layered) {
      headings.add("DENIED BY ANOTHER LAYER");
    }
    text.blank().table(headings.toArray(String[]::new));
    rules.forEach(
        (name, count) -> {
          List<@Nullable Object> cells = new ArrayList<>();
          cells.add(label(name, count));
          cells.add(count.allowed());
          cells.add(count.denied());
          cells.add(percent(count.denied(), count.matched()));
          if (layered) {
            cells.add(count.deniedByOtherLayer());
          }
          text.row(cells.toArray());
        });
  }

  private Object label(String rule, ReplayResult.RuleCount count) {
    String notes = notes(count, unmatchable.get(rule));
    return notes.isEmpty() ? rule : List.of(rule, Style.ACCENT.of(" (" + notes + ")"));
  }

  /** What a reader must know about a rule in order to read its figures. It may be empty. */
  static String notes(ReplayResult.RuleCount count, @Nullable String missingFromLog) {
    List<String> notes = new ArrayList<>();
    if (count.shadow()) {
      notes.add("shadow");
    }
    if (count.exempt()) {
      notes.add("exempt");
    }
    if (count.layer() != null) {
      notes.add("layer " + count.layer());
    }
    if (missingFromLog != null) {
      notes.add("no " + missingFromLog + " in the log");
    }
    return String.join(", ", notes);
  }

  private static void writeCallerTable(
      TextOutput text, String title, List<ReplayResult.CallerCount> callers) {
    if (!callers.isEmpty()) {
      text.blank().table(title, "REQUESTS");
      callers.forEach(each -> text.row(each.caller(), each.requests()));
    }
  }
}
