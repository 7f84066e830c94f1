package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.duration;
import static dev.ratectl.shell.report.ReportFormat.number;
import static dev.ratectl.shell.report.ReportFormat.rounded;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.Contender;
import dev.ratectl.shell.comparison.model.ModelledResult;
import java.util.ArrayList;
import java.util.List;

/** Puts the values of a comparison into words. */
final class ComparisonFormat {
  private ComparisonFormat() {}

  static String sol(long lamports) {
    return rounded(lamports / 1e9, 3) + " SOL";
  }

  /** Such as {@code 5 per 1m}. The burst is added when it differs from the limit. */
  static String rate(ComparedLimit limit) {
    String burst = limit.burst() == limit.limit() ? "" : ", burst " + number(limit.burst());
    return number(limit.limit()) + " per " + limit.window() + burst;
  }

  /** Such as {@code 10,000 requests from 1,753 addresses over 3.5 days}. */
  static String traffic(ModelledResult model) {
    String callers = (model.callersEstimated() ? "about " : "") + count(model.callers(), "address");
    return "%s from %s over %s"
        .formatted(count(model.log().requests(), "request"), callers, duration(model.span()));
  }

  /** Such as {@code the token buckets and Web2 sliding window}. */
  static String names(List<Contender> contenders) {
    List<String> names = new ArrayList<>();
    for (Algorithm algorithm : Algorithm.values()) {
      List<Contender> same = contenders.stream().filter(c -> c.algorithm() == algorithm).toList();
      if (!same.isEmpty()) {
        Contender first = same.get(0);
        names.add(same.size() > 1 ? "the " + first.algorithmName() + "s" : first.title());
      }
    }
    String last = names.remove(names.size() - 1);
    return names.isEmpty() ? last : String.join(", ", names) + " and " + last;
  }
}
