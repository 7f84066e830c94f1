package dev.ratectl.rules.replay;

import static dev.ratectl.rules.text.PluralNouns.count;
import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.replay.format.CustomLogFormat;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Words what went wrong with a log. However many files it has, a message names only a few. */
final class LogMessages {
  private static final int MAX_NAMED = 3;
  private static final int MAX_FILE_WARNINGS = 5;
  private static final String FORMAT_HINT =
      "docs/log-formats.md lists the formats that are recognised. For another layout, describe it"
          + " with --log-format.";

  private static final String CUSTOM_FORMAT_HINT =
      "Compare --log-format with that line. docs/log-formats.md describes the option.";

  private LogMessages() {}

  static List<String> warnings(LogSummary log) {
    List<String> warnings = new ArrayList<>();
    addFormatWarning(log, warnings);
    addProxyWarnings(log, warnings);
    addSkippedLines(log, warnings);
    if (!log.repeatedFiles().isEmpty()) {
      warnings.add(
          "a file that was given more than once was read only once: %s."
              .formatted(someOf(log.repeatedFiles())));
    }
    addCopies(log, warnings);
    if (log.lateLines() > 0) {
      warnings.add(
          count(log.lateLines(), "line")
              + " came too late in the log to be put in time order, and counted at a later time."
              + " For exact figures, give rotated files separately instead of joining them, or"
              + " sort the log.");
    }
    return warnings;
  }

  static String incomplete(List<String> problems, long requests) {
    return "%s The figures cover only the %s that could be read."
        .formatted(firstProblems(problems), count(requests, "request"));
  }

  /** Says why no file gave a request. */
  static String nothingRead(List<LogFileSummary> files, boolean formatGiven) {
    List<String> problems =
        files.stream().map(LogFileSummary::problem).filter(Objects::nonNull).toList();
    List<String> sentences = new ArrayList<>();
    if (files.size() > 1) {
      sentences.add("None of the " + files.size() + " files has a request that can be read.");
    }
    if (!problems.isEmpty()) {
      sentences.add(firstProblems(problems));
    }
    files.stream()
        .filter(file -> file.firstSkippedReason() != null)
        .findFirst()
        .ifPresent(
            file ->
                sentences.add(
                    unrecognised(file) + " " + (formatGiven ? CUSTOM_FORMAT_HINT : FORMAT_HINT)));
    if (problems.isEmpty() && files.stream().allMatch(file -> file.firstSkippedReason() == null)) {
      sentences.add(
          files.size() > 1
              ? "They are empty, or hold no complete entry."
              : files.get(0).name() + " is empty, or holds no complete entry.");
    }
    return String.join(" ", sentences);
  }

  /** Returns a list such as "a, b and c", or "a, b, c and 7 more". */
  static String someOf(List<?> items) {
    List<String> names = new ArrayList<>(items.stream().map(String::valueOf).distinct().toList());
    int more = names.size() - MAX_NAMED;
    String last = more > 0 ? more + " more" : names.remove(names.size() - 1);
    String first = names.stream().limit(MAX_NAMED).collect(joining(", "));
    return first.isEmpty() ? last : first + " and " + last;
  }

  private static void addFormatWarning(LogSummary log, List<String> warnings) {
    List<String> builtIn =
        log.files().stream()
            .flatMap(file -> file.formats().stream())
            .filter(format -> !format.contains(CustomLogFormat.NAME))
            .toList();
    if (log.formatGiven() && !builtIn.isEmpty()) {
      warnings.add(
          (log.formats().contains(CustomLogFormat.NAME)
                  ? "some lines do not fit --log-format, so they were read as %s."
                  : "no line fits --log-format, so the log was read as %s.")
              .formatted(someOf(builtIn)));
    }
  }

  private static void addProxyWarnings(LogSummary log, List<String> warnings) {
    List<LogFileSummary> proxied = filesWith(log, file -> !file.proxies().untrusted().isEmpty());
    if (!proxied.isEmpty()) {
      warnings.add(
          "most requests in %s come from %s, and X-Forwarded-For names other clients. That looks like a load balancer, whose clients were all counted as one caller. Add %s to count each client."
              .formatted(
                  names(proxied),
                  someOf(proxied.stream().flatMap(f -> f.proxies().untrusted().stream()).toList()),
                  proxied.stream()
                      .flatMap(file -> file.proxies().hopsToTrust().stream())
                      .distinct()
                      .map(hop -> "--trusted-hop " + hop)
                      .collect(joining(" "))));
    }
    List<LogFileSummary> hidden = filesWith(log, file -> file.proxies().soleSender() != null);
    if (!hidden.isEmpty()) {
      warnings.add(
          "nearly all requests in %s come from %s, and none has X-Forwarded-For. That looks like a load balancer, whose clients were all counted as one caller. Add X-Forwarded-For to the server's log format, and then give the balancer's address with --trusted-hop."
              .formatted(
                  names(hidden),
                  someOf(
                      hidden.stream()
                          .map(file -> String.valueOf(file.proxies().soleSender()))
                          .toList())));
    }
    List<LogFileSummary> lacking = filesWith(log, file -> file.proxies().lacksForwardedField());
    if (!lacking.isEmpty()) {
      warnings.add(
          "most requests in %s come from a trusted hop but have no X-Forwarded-For, so they were counted by the hop's address. Unless they are its health checks, add that header to the server's log format."
              .formatted(names(lacking)));
    }
  }

  /** A pattern easily matches both a rotated file and its compressed copy. */
  private static void addCopies(LogSummary log, List<String> warnings) {
    Map<List<Object>, List<LogFileSummary>> byContent = new LinkedHashMap<>();
    for (LogFileSummary file : filesWith(log, each -> each.requests() > 0)) {
      List<Object> content = List.of(file.formats(), file.checksum());
      byContent.computeIfAbsent(content, unused -> new ArrayList<>()).add(file);
    }
    byContent.values().stream()
        .filter(files -> files.size() > 1)
        .limit(MAX_FILE_WARNINGS)
        .map(LogMessages::names)
        .map("%s hold the same requests, and each copy was counted. Give only one."::formatted)
        .forEach(warnings::add);
  }

  /** Files that gave nothing come first, because each may be a whole server that is missing. */
  private static void addSkippedLines(LogSummary log, List<String> warnings) {
    List<LogFileSummary> files = new ArrayList<>(filesWith(log, file -> file.skippedLines() > 0));
    files.sort(Comparator.comparing(file -> file.requests() > 0));
    int named = Math.min(files.size(), MAX_FILE_WARNINGS);
    for (LogFileSummary file : files.subList(0, named)) {
      warnings.add(
          file.requests() == 0 && file.firstSkippedReason() != null
              ? unrecognised(file)
              : skipped(file, log.files().size() > 1 ? " of " + file.name() : ""));
    }
    List<LogFileSummary> others = files.subList(named, files.size());
    if (!others.isEmpty()) {
      warnings.add(
          "skipped %s in %s. With -o json, \"files\" has the count for each."
              .formatted(
                  count(others.stream().mapToLong(LogFileSummary::skippedLines).sum(), "line"),
                  count(others.size(), "other file")));
    }
  }

  private static String skipped(LogFileSummary file, String where) {
    String lines = count(file.skippedLines(), "line") + where;
    if (file.firstSkipped().isEmpty()) {
      return "skipped " + lines + " that began but never ended.";
    }
    return "skipped %s that lacked an address, a time or a request: %s %s%s."
        .formatted(
            lines,
            file.skippedLines() == 1 ? "line" : "lines",
            file.firstSkipped().stream().map(String::valueOf).collect(joining(", ")),
            file.skippedLines() > file.firstSkipped().size() ? " and more" : "");
  }

  private static String unrecognised(LogFileSummary file) {
    return "%s has no line that can be read as a request. %s."
        .formatted(file.name(), file.firstSkippedReason());
  }

  private static String firstProblems(List<String> problems) {
    String first = problems.stream().limit(MAX_NAMED).collect(joining(" "));
    int more = problems.size() - MAX_NAMED;
    return more > 0
        ? first + " " + count(more, "more file") + " could not be read in full either."
        : first;
  }

  private static List<LogFileSummary> filesWith(LogSummary log, Predicate<LogFileSummary> test) {
    return log.files().stream().filter(test).toList();
  }

  private static String names(List<LogFileSummary> files) {
    return someOf(files.stream().map(LogFileSummary::name).toList());
  }
}
