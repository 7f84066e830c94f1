package dev.ratectl.bench;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkTarget;
import java.util.Locale;
import java.util.Map;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Formats the results as text and as JSON. */
final class BenchmarkReport {
  private BenchmarkReport() {}

  static String machine() {
    return "%s cores, %s on %s, Java %s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            System.getProperty("java.version"));
  }

  /** Shows each measurement as the median of its rounds, followed by the lowest and the highest. */
  static String text(Benchmark benchmark, BenchmarkResult result) {
    StringBuilder text = new StringBuilder(benchmark.label + ": " + benchmark.description + "\n");
    for (BenchmarkMeasurement measurement : result.measurements()) {
      String spread =
          measurement.rounds().size() == 1
              ? ""
              : number(measurement.lowest()) + " to " + number(measurement.highest());
      String line =
          "  %-34s %10s %-14s %s"
              .formatted(
                  measurement.name(), number(measurement.median()), measurement.unit(), spread);
      text.append(line.stripTrailing()).append('\n');
    }
    if (result.ratio() != null && result.peer() != null) {
      text.append("  ratio: %s, against %s\n".formatted(number(result.ratio()), result.peer()));
    }
    for (BenchmarkTarget target : result.targets()) {
      text.append(
          "  %s: %s %s (at %s %s)\n"
              .formatted(
                  target.isMet() ? "met" : "MISSED",
                  number(target.value()),
                  target.what(),
                  target.isUpperBound() ? "most" : "least",
                  number(target.bound())));
    }
    return text.toString();
  }

  static String json(Map<Benchmark, BenchmarkResult> results) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("machine", machine());
    ObjectNode ratios = json.putObject("ratios");
    BenchmarkResult units = results.get(Benchmark.COMPUTE_UNITS);
    if (units != null) {
      json.put(Benchmark.COMPUTE_UNITS.label, Math.round(units.targets().get(0).value()));
    }
    ObjectNode details = json.putObject("rows");
    results.forEach(
        (benchmark, result) -> {
          if (result.ratio() != null) {
            ratios.put(benchmark.label, result.ratio());
          }
          describe(result, details.putObject(benchmark.label));
        });
    return json.toString();
  }

  private static void describe(BenchmarkResult result, ObjectNode json) {
    if (result.peer() != null) {
      json.put("strongestPeer", result.peer());
    }
    ArrayNode figures = json.putArray("figures");
    for (BenchmarkMeasurement measurement : result.measurements()) {
      ObjectNode entry =
          figures.addObject().put("name", measurement.name()).put("unit", measurement.unit());
      measurement
          .rounds()
          .forEach(entry.put("median", measurement.median()).putArray("rounds")::add);
    }
    ArrayNode targets = json.putArray("targets");
    for (BenchmarkTarget target : result.targets()) {
      targets
          .addObject()
          .put("what", target.what())
          .put("value", target.value())
          .put(target.isUpperBound() ? "atMost" : "atLeast", target.bound())
          .put("met", target.isMet());
    }
  }

  private static String number(double value) {
    boolean whole = value >= 100 || value == Math.rint(value);
    return String.format(Locale.ROOT, whole ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
  }
}
