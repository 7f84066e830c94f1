package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.ReportFormat.number;
import static dev.ratectl.shell.comparison.report.ReportFormat.period;
import static dev.ratectl.shell.comparison.report.ReportFormat.time;

import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.measure.MeasuredResult.PairedRequest;
import dev.ratectl.shell.comparison.model.Contender;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.model.ModelledResult.Period;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Allowed and denied requests over time, with one strip of columns per contender. It is drawn by
 * {@code decisionChart.jte}.
 *
 * @param stripHeight in pixels
 * @param from the label at the start of the axis
 */
record DecisionChart(String caption, List<Period> columns, int stripHeight, String from, String to)
    implements ReportBlock.Chart {
  private static final int MAX_COLUMNS = 100;

  static DecisionChart of(ModelledResult model) {
    String caption =
        "Modelled. Requests per %s in the log: grey ones are allowed, and red ones denied."
            .formatted(period(model.step()));
    LogSummary log = model.log();
    return new DecisionChart(
        caption, model.periods(), 48, time(log.from()), time(log.to()) + " UTC");
  }

  static DecisionChart of(MeasuredResult measured) {
    List<PairedRequest> sent = measured.requests();
    int perColumn = (sent.size() + MAX_COLUMNS - 1) / MAX_COLUMNS;
    List<Period> columns = new ArrayList<>();
    for (int first = 0; first < sent.size(); first += perColumn) {
      List<PairedRequest> column = sent.subList(first, Math.min(first + perColumn, sent.size()));
      Map<Contender, Long> denied = new EnumMap<>(Contender.class);
      denied.put(measured.limit().web2(), column.stream().filter(r -> !r.web2Allowed()).count());
      denied.put(
          measured.limit().solana(), column.stream().filter(r -> !r.solanaAllowed()).count());
      columns.add(new Period(column.size(), denied));
    }
    String caption =
        "Measured. Requests in the order sent: grey ones were allowed, and red ones denied.";
    return new DecisionChart(caption, columns, 18, "request 1", "request " + number(sent.size()));
  }

  Set<Contender> contenders() {
    return columns.get(0).denied().keySet();
  }

  long totalDenied(Contender contender) {
    return columns.stream().mapToLong(column -> column.deniedBy(contender)).sum();
  }

  /** All strips share one scale, on which the busiest column fills the height. */
  double pixelsPerRequest() {
    return (double) stripHeight / columns.stream().mapToLong(Period::requests).max().orElseThrow();
  }
}
