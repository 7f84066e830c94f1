package dev.ratectl.shell.compare.report;

import dev.ratectl.shell.compare.measure.Latency;
import dev.ratectl.shell.compare.model.Contender;
import dev.ratectl.shell.compare.model.Modelled;
import java.util.List;

/** The charts that have a row for each contender. */
final class Charts {
  private static final int ROW = 44;
  private static final int NAME = 15;
  private static final int BAR_TOP = 22;
  private static final int BAR = 14;
  private static final int AXIS = 22;

  /** More labels than this would touch on a phone. */
  private static final int MOST_TICKS = 5;

  private Charts() {}

  static Svg latency(List<Timing> timings) {
    LogScale scale = LogScale.around(timings);
    int bottom = ROW * timings.size();
    Svg svg = new Svg(bottom + AXIS);
    int decades = scale.highest() - scale.lowest();
    for (int decade = 0; decade <= decades; decade += decades > MOST_TICKS ? 2 : 1) {
      String label = Numbers.millis(Math.pow(10, scale.lowest() + decade));
      svg.text("tick", (double) decade / decades, bottom + NAME, label);
    }
    int top = 0;
    for (Timing timing : timings) {
      Latency latency = timing.latency();
      int middle = top + BAR_TOP + BAR / 2;
      svg.heading(top + NAME, timing.label(), Numbers.millis(latency.p50()));
      svg.line("rule", 0, middle, 1, middle);
      for (int decade = 0; decade <= decades; decade++) {
        double x = (double) decade / decades;
        svg.line("rule", x, middle - 5, x, middle + 5);
      }
      double median = scale.position(latency.p50());
      svg.line(
          "tail " + colour(timing.onChain()),
          median,
          middle,
          scale.position(latency.p99()),
          middle);
      svg.dot(colour(timing.onChain()), median, middle);
      top += ROW;
    }
    return svg;
  }

  static Svg cost(List<Bill> bills, Comparison found) {
    double most = (double) bills.stream().mapToLong(Bill::total).reduce(1, Math::max);
    Svg svg = new Svg(ROW * (bills.size() + 1));
    svg.heading(NAME, "Web2, servers aside", "no fees");
    svg.box("web2", 0, BAR_TOP, 0.003, BAR);
    int top = ROW;
    for (Bill bill : bills) {
      svg.heading(top + NAME, bill.contender().title(), found.amount(bill.total()));
      svg.box("solana", 0, top + BAR_TOP, bill.fees() / most, BAR);
      svg.box("solana pale", bill.fees() / most, top + BAR_TOP, bill.rent() / most, BAR);
      top += ROW;
    }
    return svg;
  }

  static Svg bursts(Modelled model) {
    long limit = model.terms().limit();
    double most =
        (double)
            model.outcomes().stream()
                .mapToLong(Modelled.Outcome::worstBurst)
                .reduce(limit, Math::max);
    Svg svg = new Svg(ROW * model.outcomes().size());
    int top = 0;
    for (Modelled.Outcome outcome : model.outcomes()) {
      Contender contender = outcome.contender();
      String figure = Numbers.whole(outcome.worstBurst()) + " in " + Numbers.window(model.terms());
      svg.heading(top + NAME, contender.title(), figure);
      svg.box(colour(contender.isOnChain()), 0, top + BAR_TOP, outcome.worstBurst() / most, BAR);
      svg.line("limit", limit / most, top + BAR_TOP - 3, limit / most, top + BAR_TOP + BAR + 3);
      top += ROW;
    }
    return svg;
  }

  private static String colour(boolean onChain) {
    return onChain ? "solana" : "web2";
  }
}
