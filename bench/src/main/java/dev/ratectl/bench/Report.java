package dev.ratectl.bench;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.figures.Target;
import java.util.Locale;
import java.util.Map;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Formats the results as text and as JSON. */
final class Report {
  private Report() {}

  static String machine() {
    return "%s cores, %s on %s, Java %s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            System.getProperty("java.version"));
  }

  /** Shows each measurement as the median of its rounds, followed by the lowest and the highest. */
  static String text(Benchmark benchmark, Row row) {
    StringBuilder text = new StringBuilder(benchmark.label + ": " + benchmark.work + "\n");
    for (Figure figure : row.figures()) {
      String spread =
          figure.rounds().size() == 1
              ? ""
              : number(figure.lowest()) + " to " + number(figure.highest());
      String line =
          "  %-34s %10s %-14s %s"
              .formatted(figure.name(), number(figure.median()), figure.unit(), spread);
      text.append(line.stripTrailing()).append('\n');
    }
    for (Target target : row.targets()) {
      text.append(
          "  %s: %s %s (at %s %s)\n"
              .formatted(
                  target.isMet() ? "met" : "MISSED",
                  number(target.value()),
                  target.what(),
                  target.isCeiling() ? "most" : "least",
                  number(target.bound())));
    }
    return text.toString();
  }

  static String json(Map<Benchmark, Row> rows) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("machine", machine());
    ObjectNode ratios = json.putObject("ratios");
    Row units = rows.get(Benchmark.COMPUTE_UNITS);
    if (units != null) {
      json.put(Benchmark.COMPUTE_UNITS.label, Math.round(units.targets().get(0).value()));
    }
    ObjectNode details = json.putObject("rows");
    rows.forEach(
        (benchmark, row) -> {
          if (row.ratio() != null) {
            ratios.put(benchmark.label, row.ratio());
          }
          describe(row, details.putObject(benchmark.label));
        });
    return json.toString();
  }

  private static void describe(Row row, ObjectNode json) {
    ArrayNode figures = json.putArray("figures");
    for (Figure figure : row.figures()) {
      ObjectNode entry = figures.addObject().put("name", figure.name()).put("unit", figure.unit());
      figure.rounds().forEach(entry.put("median", figure.median()).putArray("rounds")::add);
    }
    ArrayNode targets = json.putArray("targets");
    for (Target target : row.targets()) {
      targets
          .addObject()
          .put("what", target.what())
          .put("value", target.value())
          .put(target.isCeiling() ? "atMost" : "atLeast", target.bound())
          .put("met", target.isMet());
    }
  }

  private static String number(double value) {
    boolean whole = value >= 100 || value == Math.rint(value);
    return String.format(Locale.ROOT, whole ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
  }
}
