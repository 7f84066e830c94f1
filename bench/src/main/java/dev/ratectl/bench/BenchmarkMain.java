package dev.ratectl.bench;

import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.StolenTime;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The entry point. A missed target is only reported. The exit code is 1 only if a benchmark fails.
 */
public final class BenchmarkMain {
  private static final int NOTABLE_STOLEN_PERCENT = 5;

  private BenchmarkMain() {}

  public static void main(String[] args) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(args));
    if (arguments.contains("--help")) {
      System.out.print(usage());
      return;
    }
    boolean quick = arguments.removeIf("--quick"::equals);
    boolean json = arguments.removeIf("--json"::equals);
    Set<Benchmark> named = EnumSet.allOf(Benchmark.class);
    named.removeIf(benchmark -> !arguments.removeIf(benchmark.label::equals));
    if (!arguments.isEmpty()) {
      System.err.print(
          "error: \"" + arguments.get(0) + "\" is not a row or an option.\n\n" + usage());
      System.exit(64);
    }
    Set<Benchmark> chosen = !named.isEmpty() ? named : quick ? Benchmark.QUICK : Benchmark.DEFAULT;
    Map<Benchmark, BenchmarkResult> results = run(chosen, quick, json ? System.err : System.out);
    if (json) {
      System.out.println(BenchmarkReport.json(results));
    }
    System.exit(results.size() == chosen.size() ? 0 : 1);
  }

  private static Map<Benchmark, BenchmarkResult> run(
      Set<Benchmark> chosen, boolean quick, PrintStream table) throws IOException {
    BenchmarkEnvironment environment = new BenchmarkEnvironment();
    // The servers would outlive this process, so Ctrl-C has to stop them too.
    Runtime.getRuntime().addShutdownHook(new Thread(environment::close));
    table.println(BenchmarkReport.machine() + ". Medians, with the lowest and highest round.\n");
    Map<Benchmark, BenchmarkResult> results = new EnumMap<>(Benchmark.class);
    for (Benchmark benchmark : chosen) {
      try {
        StolenTime before = StolenTime.read();
        BenchmarkResult result = benchmark.measure(environment, quick);
        results.put(benchmark, result);
        table.print(BenchmarkReport.text(benchmark, result));
        long stolen = StolenTime.read().percentSince(before);
        if (stolen >= NOTABLE_STOLEN_PERCENT) {
          table.println(
              "  note: the host took " + stolen + "% of the processor time during this row.");
        }
        table.println();
      } catch (IOException | RuntimeException e) {
        System.err.println("error: " + benchmark.label + " failed: " + e + "\n");
      }
      // Discard the Redis keys, so that they do not affect the next benchmark.
      environment.killRedis();
    }
    return results;
  }

  private static String usage() {
    StringBuilder text = new StringBuilder("Usage: scripts/bench [--quick] [--json] [ROW]...\n\n");
    for (Benchmark benchmark : Benchmark.values()) {
      String mark = Benchmark.DEFAULT.contains(benchmark) ? "" : " (only if named)";
      text.append("  %-20s %s%s\n".formatted(benchmark.label, benchmark.description, mark));
    }
    return text.toString();
  }
}
