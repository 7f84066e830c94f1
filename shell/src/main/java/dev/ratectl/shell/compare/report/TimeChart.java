package dev.ratectl.shell.compare.report;

import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.model.Contender;
import dev.ratectl.shell.compare.model.Modelled;
import dev.ratectl.shell.compare.model.Terms;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Decisions over time: a strip of columns for each contender, all on one scale. */
final class TimeChart {
  private static final int NAME = 15;
  private static final int GAP = 26;
  private static final int TALL = 48;
  private static final int SHORT = 18;
  private static final int MOST_COLUMNS = 100;

  /** The rest of each column's place is the gap before the next. */
  private static final double FILLED = 0.85;

  private TimeChart() {}

  static Svg of(Modelled model) {
    List<Modelled.Period> periods = model.periods();
    long[] requests = periods.stream().mapToLong(Modelled.Period::requests).toArray();
    Map<Contender, long[]> denied = new EnumMap<>(Contender.class);
    for (Contender contender : model.terms().contenders()) {
      denied.put(
          contender,
          periods.stream()
              .mapToLong(period -> period.denied().getOrDefault(contender, 0L))
              .toArray());
    }
    String from = Numbers.MINUTE.format(model.log().from());
    return draw(requests, denied, TALL, from, Numbers.MINUTE.format(model.log().to()) + " UTC");
  }

  static Svg of(Measurement measured) {
    List<Measurement.Exchange> sent = measured.exchanges();
    int each = (sent.size() + MOST_COLUMNS - 1) / MOST_COLUMNS;
    long[] requests = new long[(sent.size() + each - 1) / each];
    long[] web2 = new long[requests.length];
    long[] solana = new long[requests.length];
    for (int i = 0; i < sent.size(); i++) {
      requests[i / each]++;
      web2[i / each] += sent.get(i).web2() ? 0 : 1;
      solana[i / each] += sent.get(i).solana() ? 0 : 1;
    }
    Terms terms = measured.terms();
    Map<Contender, long[]> denied =
        new EnumMap<>(Map.of(terms.web2(), web2, terms.solana(), solana));
    return draw(requests, denied, SHORT, "request 1", "request " + Numbers.whole(sent.size()));
  }

  private static Svg draw(
      long[] requests, Map<Contender, long[]> denied, int height, String first, String last) {
    Svg svg = new Svg(denied.size() * (height + GAP) + GAP);
    double pixels = (double) height / LongStream.of(requests).max().orElseThrow();
    double place = 1.0 / requests.length;
    int floor = 0;
    for (Map.Entry<Contender, long[]> strip : denied.entrySet()) {
      long[] refused = strip.getValue();
      svg.heading(
          floor + NAME + 4,
          strip.getKey().title(),
          Numbers.whole(LongStream.of(refused).sum()) + " denied");
      floor += GAP + height;
      for (int i = 0; i < requests.length; i++) {
        double allowed = pixels * (requests[i] - refused[i]);
        svg.box("allowed", i * place, floor - pixels * requests[i], FILLED * place, allowed);
        svg.box(
            "denied", i * place, floor - pixels * refused[i], FILLED * place, pixels * refused[i]);
      }
      svg.line("rule", 0, floor, 1, floor);
    }
    svg.text("tick", 0, floor + NAME + 2, first);
    svg.text("tick", 1, floor + NAME + 2, last);
    return svg;
  }
}
